/**
 * Make a node in the page equal to one just built, touching only what differs: laying out text
 * is most of the cost of a redraw. Listeners are not carried over, and inline styles are kept.
 * @param {ChildNode} old
 * @param {ChildNode} fresh
 */
export function patch(old, fresh) {
  if (old.isEqualNode(fresh)) return;
  if (!(old instanceof Element && fresh instanceof Element) || old.tagName !== fresh.tagName) {
    old.replaceWith(fresh);
    return;
  }
  for (const name of old.getAttributeNames()) {
    if (name !== "style" && !fresh.hasAttribute(name)) old.removeAttribute(name);
  }
  for (const name of fresh.getAttributeNames()) {
    const value = fresh.getAttribute(name) ?? "";
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
  const [olds, freshes] = [[...old.childNodes], [...fresh.childNodes]];
  for (const child of olds.slice(freshes.length)) child.remove();
  freshes.forEach((child, place) => {
    if (olds[place]) patch(olds[place], child);
    else old.append(child);
  });
}
