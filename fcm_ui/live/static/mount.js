// Fetches a part's files once, and calls its script with each run's data.
const text = async (file) => (await fetch(new URL(file, import.meta.url))).text();
const sheet = async (file) => new CSSStyleSheet().replace(await text(file));
// The route joins all the page's sheets under this name.
const styled = sheet("page.css").then((page) => document.adoptedStyleSheets.push(page));
const built = new WeakSet();

// `name` is the script's address without ".js". One with a body of its own lives in a shadow root.
export async function load(name, hasBody) {
  const body = hasBody ? [text(`${name}.html`), sheet(`${name}.css`)] : [];
  const [script, , html, css] = await Promise.all([import(`${name}.js`), styled, ...body]);
  return (mounted) => {
    const root = mounted.parentElement;
    if (hasBody && !built.has(root)) {
      root.adoptedStyleSheets = [css];
      root.append(document.createRange().createContextualFragment(html));
      built.add(root);
    }
    return script.default({ ...mounted, data: JSON.parse(new TextDecoder().decode(mounted.data)) });
  };
}
