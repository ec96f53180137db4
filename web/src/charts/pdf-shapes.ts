// The outlines of the SVG shapes that our figures use, as PDF path operators.

/** An operator after its operands. PDF has no exponents. */
export const op = (name: string, ...operands: number[]): string =>
  [...operands.map((operand) => Number(operand.toFixed(4))), name].join(" ");

/** Paths of straight lines only. */
function path(data: string): string[] {
  const steps: string[] = [];
  let [x, y] = [0, 0];
  for (const [, command = "", operands = ""] of data.matchAll(/([a-df-z])([^a-df-z]*)/gi)) {
    const [first = 0, second = 0] = (operands.match(/-?[\d.]+(e[-+]?\d+)?/gi) ?? []).map(Number);
    if (command === "M" || command === "L") [x, y] = [first, second];
    else if (command === "h") x += first;
    else if (command === "v") y += first;
    else if (command !== "Z") throw new Error(`a PDF cannot hold this chart's curve (${command}): save it as SVG`);
    steps.push(command === "Z" ? "h" : op(command === "M" ? "m" : "l", x, y));
  }
  return steps;
}

/** Four Bézier arcs, with handles 4(√2 − 1)/3 of the radius long. */
function circle(x: number, y: number, r: number): string[] {
  const k = (4 * (Math.SQRT2 - 1) * r) / 3;
  return [
    op("m", x + r, y),
    op("c", x + r, y + k, x + k, y + r, x, y + r),
    op("c", x - k, y + r, x - r, y + k, x - r, y),
    op("c", x - r, y - k, x - k, y - r, x, y - r),
    op("c", x + k, y - r, x + r, y - k, x + r, y),
    "h",
  ];
}

export function outlineOf(shape: SVGGeometryElement): string[] {
  const at = (name: string): number => Number(shape.getAttribute(name));
  switch (shape.localName) {
    case "path":
      return path(shape.getAttribute("d") ?? "");
    case "line":
      return [op("m", at("x1"), at("y1")), op("l", at("x2"), at("y2"))];
    case "rect":
      return [op("re", at("x"), at("y"), at("width"), at("height"))];
    case "circle":
      return circle(at("cx"), at("cy"), at("r"));
    default:
      throw new Error(`a PDF cannot hold this chart's ${shape.localName}: save it as SVG`);
  }
}
