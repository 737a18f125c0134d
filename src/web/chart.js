// Charts over time that zoom together. At most one point for each pixel is ever drawn.
import { byId, colourOf } from "./dom.js";
import { formatNumber } from "./format.js";

/**
 * @typedef {object} Series
 * @property {string} label
 * @property {string} colour the name of a CSS variable
 * @property {number[]} values one for each step
 * @property {number} [scale] multiplies the values
 * @property {boolean} [filled]
 * @property {boolean} [stacked] on the series after it
 */

const FEWEST_STEPS = 8;
const IDLE_READOUT = "Drag across a chart to zoom in, and double-click to see it all.";

/**
 * @param {number[]} values
 * @param {number} from
 * @param {number} to
 */
export function highest(values, from = 0, to = values.length) {
  let peak = 0;
  for (let i = from; i < to; i++) peak = Math.max(peak, values[i]);
  return peak;
}

const [MINUTE, HOUR, DAY] = [60e3, 3600e3, 86400e3];
const TICK_SPACINGS = [
  ...[1, 5, 15].map((seconds) => seconds * 1000),
  ...[1, 2, 5, 10, 15, 30].map((minutes) => minutes * MINUTE),
  ...[1, 2, 3, 6, 12].map((hours) => hours * HOUR),
  ...[1, 2, 3, 5, 7, 14, 28, 56, 91, 182, 364, 728].map((days) => days * DAY),
];
const PIXELS_A_LABEL = 62;

/**
 * The library's own spacings are so far apart that a phone may get a single label.
 * @param {number} from
 * @param {number} to
 * @param {number} pixels
 */
function dateTicks(from, to, pixels) {
  const least = ((to - from) * PIXELS_A_LABEL) / Math.max(pixels, PIXELS_A_LABEL);
  const spacing = TICK_SPACINGS.find((candidate) => candidate >= least) ?? least;
  /** @type {Intl.DateTimeFormatOptions} */
  const date = spacing > 56 * DAY ? { month: "short", year: "numeric" } : { day: "numeric", month: "short" };
  const ticks = [];
  for (let v = Math.ceil(from / spacing) * spacing; v <= to; v += spacing) {
    const clock = new Date(v).toISOString().slice(11, spacing < MINUTE ? 19 : 16);
    const isDate = spacing >= DAY || v % DAY === 0;
    ticks.push({ v, label: isDate ? new Date(v).toLocaleDateString("en-GB", { ...date, timeZone: "UTC" }) : clock });
  }
  return ticks;
}

export class Timeline {
  /** @param {{steps: number, start?: string, step_seconds?: number}} trace */
  constructor({ steps, start, step_seconds }) {
    this.steps = steps;
    this.dated = Boolean(start && step_seconds);
    this.origin = this.dated ? Date.parse(start ?? "") : 0;
    this.stepWidth = this.dated ? (step_seconds ?? 0) * 1000 : 1;
    this.from = 0;
    this.to = steps;
    this.stride = 1;
    /** @type {import("./events.js").ReadEvent[]} these are shaded */
    this.events = [];
    /** @type {((time: number) => void) | undefined} */
    this.onClick = undefined;
    /** @type {Map<string, {series: Series[], graph?: import("dygraphs").default}>} by element */
    this.charts = new Map();
  }

  /**
   * @param {string} id the element to draw in
   * @param {Series[]} series
   */
  show(id, series) {
    this.charts.get(id)?.graph?.destroy();
    this.charts.set(id, { series });
    this.draw();
  }

  /**
   * @param {number} zoom the new width over the old
   * @param {number} pan in widths
   */
  move(zoom, pan) {
    const width = this.to - this.from;
    this.view(this.from + width * (0.5 + pan), width * zoom);
  }

  /**
   * @param {number} middle in steps
   * @param {number} width
   */
  view(middle, width) {
    const steps = Math.min(Math.max(Math.round(width), FEWEST_STEPS), this.steps);
    this.from = Math.min(Math.max(Math.round(middle - steps / 2), 0), this.steps - steps);
    this.to = this.from + steps;
    this.draw();
  }

  /** @param {number} step */
  xOf(step) {
    return this.origin + step * this.stepWidth;
  }

  /**
   * A point is the peak of the steps that it stands for, so that no spike is lost.
   * @param {Series} series
   * @param {number} step
   */
  valueAt({ values, scale = 1 }, step) {
    return highest(values, step, Math.min(step + this.stride, this.to)) * scale;
  }

  /** @param {Series[]} series */
  points(series) {
    const points = [];
    for (let step = this.from; step < this.to; step += this.stride) {
      points.push([this.xOf(step), ...series.map((one) => this.valueAt(one, step))]);
    }
    const last = points.at(-1) ?? [0, ...series.map(() => 0)];
    points.push([this.xOf(this.to), ...last.slice(1)]);
    return points.map(([x, ...values]) => [this.dated ? new Date(x) : x, ...values]);
  }

  /**
   * @param {Series[]} series
   * @param {number} x
   */
  describe(series, x) {
    const step = Math.min(Math.round((x - this.origin) / this.stepWidth), this.to - 1);
    const when = this.dated ? `${new Date(x).toISOString().slice(0, 19).replace("T", " ")} UTC` : `Step ${step}`;
    const values = series.map((one) => `${one.label} ${formatNumber(this.valueAt(one, step))}`);
    const now = this.events.filter(({ periods }) =>
      periods.some(({ start, end }) => Date.parse(start) <= x && x < Date.parse(end)));
    return [when, ...values, ...now.map(({ event }) => event.name)].join(" · ");
  }

  /**
   * @param {CanvasRenderingContext2D} canvas
   * @param {{y: number, h: number}} area
   * @param {Readonly<import("dygraphs").default>} graph
   */
  shadeEvents(canvas, { y, h }, graph) {
    canvas.save();
    canvas.globalAlpha = 0.16;
    for (const { event, periods } of this.events) {
      canvas.fillStyle = colourOf(event.ignore ? "faint" : "violet");
      for (const period of periods) {
        const [left, right] = [period.start, period.end].map((time) => graph.toDomXCoord(Date.parse(time)) ?? 0);
        canvas.fillRect(left, y, Math.max(right - left, 1), h);
      }
    }
    canvas.restore();
  }

  draw() {
    const dateWindow = /** @type {[number, number]} */ ([this.xOf(this.from), this.xOf(this.to)]);
    byId("readout").textContent = IDLE_READOUT;
    for (const [id, chart] of this.charts) {
      this.stride = Math.max(Math.ceil((this.to - this.from) / Math.max(byId(id).clientWidth, 100)), 1);
      const file = this.points(chart.series);
      if (chart.graph) chart.graph.updateOptions({ file, dateWindow, valueRange: null });
      else chart.graph = new Dygraph(byId(id), file, { ...this.options(chart.series), dateWindow });
    }
  }

  /**
   * @param {Series[]} series
   * @returns {import("dygraphs").dygraphs.Options}
   */
  options(series) {
    return {
      labels: ["time", ...series.map(({ label }) => label)],
      colors: series.map(({ colour }) => colourOf(colour)),
      series: Object.fromEntries(series.map(({ label, filled }) => [label, { fillGraph: Boolean(filled) }])),
      gridLineColor: colourOf("line"),
      axisLineColor: colourOf("line"),
      stackedGraph: series.some(({ stacked }) => stacked),
      stepPlot: true,
      includeZero: true,
      labelsUTC: true,
      labelsKMB: true,
      legend: "never",
      strokeWidth: 1.2,
      gridLineWidth: 1,
      fillAlpha: 0.35,
      axes: {
        x: { drawGrid: false, ...(this.dated && { ticker: dateTicks, axisLabelWidth: 50 }) },
        y: { axisLabelWidth: 40 },
      },
      // No touch handlers, so that a finger scrolls the page; the buttons zoom.
      interactionModel: {
        mousedown: Dygraph.defaultInteractionModel.mousedown,
        willDestroyContextMyself: true,
        dblclick: () => this.view(0, this.steps),
      },
      zoomCallback: (left, right) =>
        this.view(((left + right) / 2 - this.origin) / this.stepWidth, (right - left) / this.stepWidth),
      underlayCallback: (canvas, area, graph) => this.shadeEvents(canvas, area, graph),
      clickCallback: (_event, x) => this.onClick?.(x),
      highlightCallback: (_event, x) => (byId("readout").textContent = this.describe(series, x)),
      unhighlightCallback: () => (byId("readout").textContent = IDLE_READOUT),
    };
  }

  destroy() {
    for (const { graph } of this.charts.values()) graph?.destroy();
    this.charts.clear();
  }
}
