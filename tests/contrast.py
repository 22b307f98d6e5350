"""How far a colour stands out from another."""


def contrast(ink, ground):
    """WCAG's ratio. The ink's fourth number, if any, is its opacity."""

    def luminance(colour):
        shares = [value / 255 for value in colour]
        linear = [s / 12.92 if s <= 0.04045 else ((s + 0.055) / 1.055) ** 2.4 for s in shares]
        return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]

    opacity = ink[3] if len(ink) > 3 else 1
    seen = [opacity * own + (1 - opacity) * under for own, under in zip(ink, ground, strict=False)]
    darker, lighter = sorted([luminance(seen), luminance(ground[:3])])
    return (lighter + 0.05) / (darker + 0.05)
