// Load and capacity over time. At most one point for each pixel is ever drawn.
import { byId } from "./dom.js";
import { formatNumber } from "./report.js";

/** @typedef {import("./service.js").Schedule} Schedule */

const FEWEST_STEPS = 8;
const IDLE_READOUT = "Drag across the chart to zoom in; double-click to see it all.";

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

export class Chart {
  /** @param {import("./service.js").Trace} trace */
  constructor(trace) {
    this.load = trace.load;
    this.dated = Boolean(trace.start && trace.step_seconds);
    this.origin = this.dated ? Date.parse(trace.start ?? "") : 0;
    this.stepWidth = this.dated ? (trace.step_seconds ?? 0) * 1000 : 1;
    this.from = 0;
    this.to = trace.load.length;
    this.stride = 1;
    this.capacity = 1;
    /** @type {Schedule[]} */
    this.schedules = [];
    /** @type {import("dygraphs").default | null} */
    this.graph = null;
  }

  /**
   * @param {Schedule[]} schedules
   * @param {number} capacity load that one server carries
   */
  show(schedules, capacity) {
    this.schedules = schedules;
    this.capacity = capacity;
    for (const name of ["exact", "approx"]) {
      const shown = schedules.some((schedule) => schedule.algorithm === name);
      byId("legend").querySelector(`.${name}`)?.toggleAttribute("hidden", !shown);
    }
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
    const steps = Math.min(Math.max(Math.round(width), FEWEST_STEPS), this.load.length);
    this.from = Math.min(Math.max(Math.round(middle - steps / 2), 0), this.load.length - steps);
    this.to = this.from + steps;
    this.draw();
  }

  /** @param {number} step */
  xOf(step) {
    return this.origin + step * this.stepWidth;
  }

  /** Each point is the peak of the steps that it stands for, so no spike is lost. */
  points() {
    const pixels = Math.max(byId("chart").clientWidth, 100);
    this.stride = Math.max(Math.ceil((this.to - this.from) / pixels), 1);
    const points = [];
    for (let step = this.from; step < this.to; step += this.stride) {
      const end = Math.min(step + this.stride, this.to);
      const capacities = this.schedules.map((s) => highest(s.servers, step, end) * this.capacity);
      points.push([this.xOf(step), highest(this.load, step, end), ...capacities]);
    }
    const last = points.at(-1) ?? [0, 0, ...this.schedules.map(() => 0)];
    points.push([this.xOf(this.to), ...last.slice(1)]);
    return points.map(([x, ...values]) => [this.dated ? new Date(x) : x, ...values]);
  }

  /** @param {number} x */
  describe(x) {
    const step = Math.min(Math.round((x - this.origin) / this.stepWidth), this.to - 1);
    const end = Math.min(step + this.stride, this.to);
    const when = this.dated ? `${new Date(x).toISOString().slice(0, 19).replace("T", " ")} UTC` : `Step ${step}`;
    const counts = this.schedules.map(
      (s) => `${formatNumber(highest(s.servers, step, end))} servers (${s.algorithm})`,
    );
    return [when, `load ${formatNumber(highest(this.load, step, end))}`, ...counts].join(" · ");
  }

  draw() {
    const style = getComputedStyle(document.documentElement);
    const labels = ["load", ...this.schedules.map((schedule) => schedule.algorithm)];
    const options = {
      labels: ["time", ...labels],
      colors: labels.map((name) => style.getPropertyValue(`--${name}`).trim()),
      gridLineColor: style.getPropertyValue("--line").trim(),
      axisLineColor: style.getPropertyValue("--line").trim(),
      dateWindow: /** @type {[number, number]} */ ([this.xOf(this.from), this.xOf(this.to)]),
      valueRange: null,
    };
    byId("readout").textContent = IDLE_READOUT;
    if (this.graph) this.graph.updateOptions({ ...options, file: this.points() });
    else this.graph = new Dygraph(byId("chart"), this.points(), { ...this.fixedOptions(), ...options });
  }

  /** @returns {import("dygraphs").dygraphs.Options} */
  fixedOptions() {
    return {
      stepPlot: true,
      includeZero: true,
      labelsUTC: true,
      labelsKMB: true,
      legend: "never",
      strokeWidth: 1.8,
      gridLineWidth: 1,
      series: { load: { fillGraph: true, strokeWidth: 1 } },
      fillAlpha: 0.3,
      axes: { x: { drawGrid: false }, y: { axisLabelWidth: 40 } },
      // No touch handlers, so that a finger scrolls the page; the buttons zoom.
      interactionModel: {
        mousedown: Dygraph.defaultInteractionModel.mousedown,
        willDestroyContextMyself: true,
        dblclick: () => this.view(0, this.load.length),
      },
      zoomCallback: (left, right) =>
        this.view(((left + right) / 2 - this.origin) / this.stepWidth, (right - left) / this.stepWidth),
      highlightCallback: (_event, x) => (byId("readout").textContent = this.describe(x)),
      unhighlightCallback: () => (byId("readout").textContent = IDLE_READOUT),
    };
  }

  destroy() {
    this.graph?.destroy();
  }
}
