"""The HTML file of a published page: a menu, a panel for the lesson and sliders, and the page."""

import re
from collections.abc import Mapping
from html import escape

import fcm_core
from fcm_ui.data.course import Lesson
from fcm_ui.export import documents
from fcm_ui.lessons import layouts, wording
from fcm_ui.live.markup import plain
from fcm_ui.live.parts import encoded
from fcm_ui.publishing import licensing, other_views, prose
from fcm_ui.publishing.folder import FORMAT, VERSION
from fcm_ui.publishing.layout import needs_the_lab
from fcm_ui.publishing.plan import SitePage
from fcm_ui.publishing.shared_files import ICON, LOGO, SCRIPTS, STYLE
from fcm_ui.publishing.sheets import Sheet
from fcm_ui.publishing.stored_frames import Lattice

# A strict host refuses a style attribute, so offline/strict_host.js applies each.
_STYLED = re.compile(r'(<[^<>]*) style="')


def site_page(
    page: SitePage,
    sheet: Sheet,
    lattice: Lattice | None,
    site: list[SitePage],
    course: str,
    command: str,
    versions: Mapping[str, str],
) -> str:
    """Write one page of a site.

    Parameters
    ----------
    page : SitePage
    sheet : Sheet
    lattice : Lattice or None
        None for a page that has no parts.
    site : list of SitePage
        All the pages, for the links.
    course : str
        The course's title, if it has one.
    command : str
        What opens the same course in the full lab.
    versions : mapping
        Digests of the scripts, the style and "frames", which keep a browser from using older ones.

    Returns
    -------
    str
        The HTML file.
    """
    config = {
        "page": page.page,
        "query": page.query,
        "view": page.lesson and page.lesson.page,
        "isReading": bool(page.lesson and page.lesson.is_reading),
        "linked": _linked(page, site),
        "frames": lattice
        and {"stem": page.stem, "version": versions["frames"], "head": lattice.head},
    }
    run = f"install FCM Lab and run <code>{escape(command)}</code>"
    lab = f"Your own data, the other settings and the other pages need the full lab: {run}."
    lab += f'<br><a href="{licensing.FILE}">Licences and credits</a>'
    about = f'<footer>{_fixed(sheet.fixed)}{sheet.about}<p class="lab">{lab}</p></footer>'
    panel = _lesson(page.lesson, sheet, site) + (
        sheet.sliders_beside and f'<div class="sliders">{sheet.sliders_beside}</div>'
    )
    main = f'<form class="stack">{sheet.main}</form>' if page.is_question else sheet.main
    main = f'<main class="stack" id="page" tabindex="-1">{_NOTICE}{main}</main>'
    if not panel:
        body = main + about
    elif page.lesson and wording.is_long(page.lesson):  # which needs all of the panel's height
        body = f'<div class="panel long">{panel}</div>{main}{about}'
    else:
        body = f'<div class="panel">{panel}{about}</div>{main}'
    head = "\n".join(
        [
            f'<link rel="stylesheet" href="{STYLE}?{versions[STYLE]}">',
            documents.as_data("site", encoded(config)),
            *(f'<script defer src="{name}?{versions[name]}"></script>' for name in SCRIPTS),
        ]
    )
    body = f'{_menu(page, site, course)}\n<div class="sheet">{body}</div>\n{_DIALOG % run}'
    title = page.lesson.title if page.lesson else page.declared.title
    name = course or "FCM Lab"
    return documents.document(
        name if page.stem == "index" else f"{title} · {name}",
        f"{FORMAT}/{VERSION}, from FCM Lab {fcm_core.__version__}",
        ICON,
        head,
        _OLD_BROWSER + _STYLED.sub(r'\1 data-style="', body),
    )


_OLD_BROWSER = documents.old_browser("html")
# It shows until the script has started, and so stays if the page has been parted from its folder.
_NOTICE = (
    '<div class="fcm-text warning" id="notice" role="status">This page has not loaded. It needs '
    "the folders that came with it: if they are in a zip file, unpack that first. It also needs "
    "JavaScript, which some learning platforms do not run in an uploaded page. Its host must "
    "allow the site's own scripts and styles, as <code>default-src 'self'</code> does.</div>"
)
_DIALOG = (
    '<dialog id="lab" aria-labelledby="lab-title" closedby="any">'
    '<div class="stack"><h2 id="lab-title">That needs the full lab</h2>'
    "<p>This site holds results that were computed ahead. To go further, %s. Then add this to the "
    'address that it opens:</p><pre id="lab-address"></pre>'
    '<button class="primary" autofocus>Close</button></div></dialog>'
)


def _linked(page: SitePage, site: list[SitePage]) -> dict[str, str]:
    """Return the file of each view that its lesson's text links to, by that link."""
    addresses = other_views.addresses(page.lesson) if page.lesson else []
    # From a view, a link with no settings would keep that view's.
    meant = [address for address in addresses if page.is_question or "?" in address]
    return {one.address: one.file for one in site if one.address in meant}


def _menu(page: SitePage, site: list[SitePage], course: str) -> str:
    links = ""
    for one in site:
        if one.is_in_menu:
            current = " aria-current=page" if one == page else ""
            links += f'<a href="/{one.page}"{current}>{one.declared.title}</a>'
    name = documents.logo(LOGO) + (course and f"<span>{escape(course)}</span>")
    return (
        f'<header class="fcm-menu"><a class="name" href="/">{name}</a><nav>{links}</nav>'
        '<button type="button" id="theme" aria-label="Dark theme" title="Light or dark"></button>'
        "</header>"
    )


def _lesson(lesson: Lesson | None, sheet: Sheet, site: list[SitePage]) -> str:
    if not lesson or not sheet.banner:
        return ""
    verdicts = "".join(
        f'<p data-answer="{number}" hidden>{prose.line(layouts.verdict(lesson, answer))}</p>'
        for number, answer in enumerate(lesson.answers if lesson.right is not None else (), 1)
    )
    words = sheet.banner + verdicts + _asked_for(lesson, sheet.left_out)
    if lesson.name == next(one.lesson.name for one in reversed(site) if one.lesson):
        words += '<a class="link arrow_forward" href="/"><strong>All lessons</strong></a>'
    return f'<section class="fcm-lesson">{words}</section>'


def _asked_for(lesson: Lesson, left_out: list[str]) -> str:
    """Write a line for each missing control that the explanation sends the reader to."""
    verb = r"\b(?i:choose|press|click|select|pick)\s+“?"
    return "".join(
        needs_the_lab(label)
        for label in dict.fromkeys(left_out)
        if label and re.search(rf"{verb}{re.escape(label)}\b", plain(lesson.explanation))
    )


def _fixed(readings: Mapping[str, str]) -> str:
    rows = (f"<dt>{label}</dt><dd>{escape(text)}</dd>" for label, text in readings.items())
    return f"<dl>{''.join(rows)}</dl>" if readings else ""
