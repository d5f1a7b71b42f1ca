/** Small helpers for the page. Text goes in as text, never as markup. */

/**
 * @param {string} tag
 * @param {string} className
 * @param {...(Node|string)} children
 */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

export function button(className, label, onClick, ...children) {
  const made = element("button", className, ...children);
  made.type = "button";
  made.title = label;
  made.setAttribute("aria-label", label);
  made.addEventListener("click", onClick);
  return made;
}

/** A 16-pixel line icon from one path. */
export function icon(path) {
  const namespace = "http://www.w3.org/2000/svg";
  const made = document.createElementNS(namespace, "svg");
  made.setAttribute("viewBox", "0 0 16 16");
  made.appendChild(document.createElementNS(namespace, "path")).setAttribute("d", path);
  return made;
}

/** The theme that suits the colour of the text around an element. */
export function themeAround(target) {
  const [red, green, blue] = getComputedStyle(target).color.match(/[\d.]+/g) ?? [0, 0, 0];
  return Number(red) + Number(green) + Number(blue) > 384 ? STYLE.themes.dark : STYLE.themes.light;
}

export function download(blob, fileName) {
  const link = element("a", "");
  link.href = URL.createObjectURL(blob);
  link.download = fileName;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
