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

/**
 * Sets an element's children. Those that have not changed are left in place, so that a finger on one is not lost.
 * @param {HTMLElement} parent @param {HTMLElement[]} children
 */
export function fill(parent, children) {
  children.forEach((child, i) => {
    if (!parent.children[i]) parent.append(child);
    else if (!parent.children[i].isEqualNode(child)) parent.children[i].replaceWith(child);
  });
  while (parent.children.length > children.length) parent.lastElementChild.remove();
}

/** @param {Error | null} fault */
export function showError(fault) {
  const error = byId("error");
  error.textContent = fault?.message ?? "";
  error.hidden = !fault;
}

/**
 * A button that ignores further presses until its action is done, and shows the action's error.
 * @param {string} label @param {() => unknown} act @param {Record<string, any>} properties @returns {HTMLElement}
 */
export function button(label, act, properties = {}) {
  let isBusy = false;
  async function onclick() {
    if (isBusy) return;
    isBusy = true;
    showError(null);
    try {
      await act();
    } catch (fault) {
      showError(fault);
    } finally {
      isBusy = false;
    }
  }
  return make("button", { ...properties, onclick }, label);
}

/** A cleared context in CSS pixels. @param {HTMLCanvasElement} canvas @returns {CanvasRenderingContext2D} */
export function blank(canvas) {
  const width = Math.round(canvas.clientWidth * devicePixelRatio);
  const height = Math.round(canvas.clientHeight * devicePixelRatio);
  if (canvas.width !== width || canvas.height !== height) {
    canvas.width = width;
    canvas.height = height;
  }
  const pen = canvas.getContext("2d");
  pen.reset();
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = "12px system-ui, sans-serif";
  pen.lineJoin = "round";
  pen.lineCap = "round";
  return pen;
}

/**
 * Strokes a line through some points. It stays the pen's path, and its colour the pen's stroke.
 * @param {CanvasRenderingContext2D} pen
 * @param {number[][]} points
 * @param {{colour: string, width: number, dashes?: number[]}} style
 */
export function line(pen, points, { colour, width, dashes = [] }) {
  pen.beginPath();
  for (const [x, y] of points) pen.lineTo(x, y);
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.setLineDash(dashes);
  pen.stroke();
  pen.setLineDash([]);
}

/** @param {CanvasPath} path @param {number} x @param {number} y @param {number} radius */
export function addCircle(path, x, y, radius) {
  path.arc(x, y, radius, 0, 2 * Math.PI);
}
