// Users' text only ever goes in as text nodes: nothing in the console parses HTML.

/** @param {string} id @returns {any} */
export const byId = (id) => document.getElementById(id);

/**
 * @param {string} tag
 * @param {Record<string, any>} properties names that begin with -- are CSS variables
 * @param {...(Node | string | false)} children
 * @returns {HTMLElement}
 */
export function make(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(properties)) {
    if (name.startsWith("--")) element.style.setProperty(name, value);
    else element[name] = value;
  }
  element.append(...children.filter((child) => child !== false));
  return element;
}

/** Leaves what has not changed, so that a finger on it is not lost. @param {HTMLElement} parent @param {HTMLElement[]} children */
export function fill(parent, children) {
  children.forEach((child, i) => {
    if (!parent.children[i]) parent.append(child);
    else if (!parent.children[i].isEqualNode(child)) parent.children[i].replaceWith(child);
  });
  while (parent.children.length > children.length) parent.lastElementChild.remove();
}

/** @param {Error | null} fault */
export function showError(fault) {
  Object.assign(byId("error"), { textContent: fault?.message ?? "", hidden: !fault });
}

/** It does nothing more until its deed is done. @param {string} label @param {() => unknown} act @param {Record<string, any>} properties @returns {HTMLElement} */
export function button(label, act, properties = {}) {
  let doing = null;
  const onclick = () =>
    (doing ??= Promise.resolve(showError(null))
      .then(act)
      .catch(showError)
      .finally(() => (doing = null)));
  return make("button", { ...properties, onclick }, label);
}

/** A cleared context in CSS pixels. @param {HTMLCanvasElement} canvas @returns {CanvasRenderingContext2D} */
export function blank(canvas) {
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((size) => Math.round(size * devicePixelRatio));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const pen = canvas.getContext("2d");
  pen.reset();
  pen.scale(devicePixelRatio, devicePixelRatio);
  return Object.assign(pen, { font: "12px system-ui, sans-serif", lineJoin: "round", lineCap: "round" });
}

/** @param {CanvasRenderingContext2D} pen @param {number[][]} points @param {string} colour @param {number} width @param {number[]} dashes */
export function line(pen, points, colour, width, dashes = []) {
  pen.beginPath();
  for (const [x, y] of points) pen.lineTo(x, y);
  Object.assign(pen, { strokeStyle: colour, lineWidth: width }).setLineDash(dashes);
  pen.stroke();
  pen.setLineDash([]);
}
