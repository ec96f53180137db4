// Lays a figure out for paper: its panels with their labels, one legend, and any critical warning.

import type { Figure, Panels } from "./figure";
import { fontFamily } from "./font";
import { type Margins, marginsOf, plotBlock, plotHeight } from "./paper-plot";
import {
  type Block,
  indented,
  labelSize,
  leading,
  legend,
  paragraph,
  type Style,
  smallSize,
  stack,
} from "./paper-text";
import { element, moved, pixelsPerInch } from "./svg";

/** These are in pixels. The edge keeps strokes and accents whole. */
const edge = 2;
const panelGap = 16;
const labelGap = 4;
/** A panel needs this much width to stand beside another. */
const leastWidth = 280;
/** A longer label of the vertical axis stands above the plot, where it has more room. */
const mostTurnedLines = 3;

interface Panel {
  figure: Figure;
  heading: Block;
  /** Beside the vertical axis, where its height is the room that it takes from the plot's width. */
  turned: Block;
  /** Above the plot. */
  level: Block;
}

const nothing = (): Block => stack();

/** The height of a vertical axis, less its ticks below. */
const axisLength = (height: number): number => height - 18;

function panelOf(figure: Figure, heading: string, width: number, height: number, style: Style): Panel {
  const turned = paragraph(figure.yLabel, axisLength(height), labelSize, style, true);
  const fits = turned.height <= mostTurnedLines * leading * labelSize;
  return {
    figure,
    heading: paragraph(heading, width, labelSize, style),
    turned: fits ? turned : nothing(),
    level: fits ? nothing() : paragraph(figure.yLabel, width, labelSize, style),
  };
}

/** What panels have in common, so that their axes line up. */
interface Frame {
  width: number;
  height: number;
  /** The room for the labels of vertical axes. */
  gutter: number;
  margins: Margins;
}

function frameOf(panels: Panel[], width: number, height: number, style: Style): Frame {
  const widest = Math.max(...panels.map(({ turned }) => turned.height));
  const gutter = widest > 0 ? widest + labelGap : 0;
  const needs = panels.map(({ figure }) => marginsOf(figure, style, width - gutter));
  const most = (side: keyof Margins): number => Math.max(...needs.map((margins) => margins[side]));
  return { width, height, gutter, margins: { left: most("left"), right: most("right"), bottom: most("bottom") } };
}

const top = ({ heading, level }: Panel): Block => stack(heading, labelGap, level);

function body({ figure, turned }: Panel, { width, height, gutter, margins }: Frame, style: Style): Block {
  const plot = plotBlock(figure, style, width - gutter, height, margins);
  const place = `translate(${Math.max(0, gutter - labelGap - turned.height)} ${axisLength(height) + 2}) rotate(-90)`;
  const label = element("g", { transform: place }, turned.node);
  return { node: element("g", {}, label, moved(gutter, 0, plot.node)), height };
}

function xLabel({ figure }: Panel, { width, gutter, margins }: Frame, style: Style): Block {
  const left = gutter + margins.left;
  return indented(left, paragraph(figure.xLabel, width - left - margins.right, labelSize, style, true));
}

/** Blocks side by side, a step apart. */
const row = (blocks: Block[], step: number): Block => ({
  node: element("g", {}, ...blocks.map(({ node }, i) => moved(i * step, 0, node))),
  height: Math.max(...blocks.map(({ height }) => height)),
});

/** Panels stand in rows if there is room, and otherwise one above another, over one label. */
function panelsBlock(parts: Panels["panels"], room: number, style: Style): Block {
  const across = Math.max(1, Math.min(parts.length, Math.floor((room + panelGap) / (leastWidth + panelGap))));
  const abreast = across > 1 || parts.length === 1;
  const width = (room - panelGap * (across - 1)) / across;
  const height = Math.max(...parts.map(({ figure }) => plotHeight(figure, width))) * (abreast ? 1 : 0.85);
  const panels = parts.map(({ figure, heading }) => panelOf(figure, heading, width, height, style));
  const frame = frameOf(panels, width, height, style);
  const tops = panels.map(top);
  const bodies = panels.map((panel) => body(panel, frame, style));
  const labels = panels.map((panel) => xLabel(panel, frame, style));
  if (abreast) {
    const step = width + panelGap;
    const rowFrom = (first: number): Block => {
      const part = (blocks: Block[]): Block => row(blocks.slice(first, first + across), step);
      return stack(first > 0 ? 8 : 0, part(tops), labelGap, part(bodies), 2, part(labels));
    };
    return stack(...parts.flatMap((_, i) => (i % across === 0 ? [rowFrom(i)] : [])));
  }
  const column = bodies.flatMap((block, i) => [8, stack(tops[i] ?? 0, labelGap, block)]);
  return stack(...column, 2, ...labels.slice(-1));
}

/** A figure that stands alone, on white, so many inches wide. */
export function onPaper(subject: Figure | Panels, warnings: string[], inches: number, style: Style): SVGSVGElement {
  const width = inches * pixelsPerInch;
  const room = width - 2 * edge;
  const parts = "panels" in subject ? subject.panels : [{ figure: subject, heading: "" }];
  const keys = new Map(parts.flatMap(({ figure }) => figure.keys).map((key) => [key.label, key]));
  const content = stack(
    panelsBlock(parts, room, style),
    8,
    legend([...keys.values()], room, style),
    ...warnings.flatMap((warning) => [6, paragraph(warning, room, smallSize, style)]),
  );
  const height = Math.ceil(content.height + 2 * edge);
  const attributes = {
    width: `${inches}in`,
    height: `${(height / pixelsPerInch).toFixed(4)}in`,
    viewBox: `0 0 ${width.toFixed(1)} ${height}`,
    "font-family": fontFamily,
    fill: style.palette.ink,
  };
  const paper = element("rect", { width: width.toFixed(1), height, fill: style.palette.paper });
  return element("svg", attributes, paper, moved(edge, edge, content.node)) as SVGSVGElement;
}
