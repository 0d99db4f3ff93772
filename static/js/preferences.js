/** The theme and language switches. Not a module, so that the theme is set before the first paint. */

{
  const root = document.documentElement;
  const YEAR = 365 * 24 * 3600;
  /** @type {(name: string, value: string) => void} */
  const remember = (name, value) => {
    // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store API needs HTTPS
    document.cookie = `espalier_${name}=${value}; path=/; max-age=${YEAR}; samesite=lax`;
  };
  root.dataset.theme =
    document.cookie.match(/(?:^|; )espalier_theme=(light|dark)/)?.[1] ?? "system";

  addEventListener("DOMContentLoaded", () => {
    const theme = /** @type {HTMLSelectElement} */ (document.getElementById("theme-switch"));
    theme.value = root.dataset.theme ?? "";
    theme.addEventListener("change", () => {
      root.dataset.theme = theme.value;
      remember("theme", theme.value);
    });
    const language = /** @type {HTMLSelectElement} */ (document.getElementById("language-switch"));
    language.value = root.lang;
    language.addEventListener("change", () => {
      remember("language", language.value);
      location.reload();
    });
  });
}
