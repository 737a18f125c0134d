// Takes a file, keeps the answer in step with the form, and hands it on.
import { Timeline, highest } from "./chart.js";
import * as controls from "./controls.js";
import { byId, confirmed, find, save, showLegend } from "./dom.js";
import { offerEvents, showEvents } from "./events.js";
import { showFrontier } from "./frontier.js";
import { showPlan } from "./plan.js";
import { offerPools } from "./pools.js";
import { pictureOfCommitment, pictureOfMix, showStack } from "./purchases.js";
import * as report from "./report.js";
import { Problem, call, foreignTo, withFiles } from "./service.js";
import { curlCommand, poolDefinition, showSnippets } from "./takeaway.js";

/**
 * @typedef {import("./service.js").Query} Query
 * @typedef {import("./service.js").Backtest} Backtest
 * @typedef {{trace: import("./service.js").Trace, timeline: Timeline, body: Blob | FormData, query: Query,
 *   isLoadAlone?: boolean}} Reading
 * @typedef {{file: File, isRequest: boolean, reading?: Reading}} Source
 */

const TYPING_PAUSE_MS = 200;
const ANY_FLEET = { max_servers: "1000000000", power_up_cost: "0", on_overload: "saturate" };
const ABOUT_ANY_FLEET = ["saturated", "no_guarantee", "capacity_assumed", "price_per_step"];

const state = {
  /** @type {Source | null} */
  source: null,
  /** @type {Timeline | null} the one whose charts are showing */
  timeline: null,
  /** Counts the changes, so that a reply to older settings can be told from a current one. */
  changes: 0,
  isSolving: false,
};

/**
 * The file and its second files, without the parameters that this operation would refuse.
 * @param {string} operation
 * @param {Source} from
 */
async function bodyFor(operation, { file, isRequest }) {
  const foreign = await foreignTo(operation);
  const needsServers = "load_per_server" in controls.parametersOf("reading");
  const files = controls.secondFiles().filter(([name]) => needsServers || !foreign.has(name));
  if (!isRequest) return withFiles(file, files);
  const kept = Object.entries(JSON.parse(await file.text())).filter(([name]) => !foreign.has(name));
  return withFiles(new Blob([JSON.stringify(Object.fromEntries(kept))]), files);
}

/**
 * Has the service read the file. Later calls send the load alone, which is quicker to parse.
 * @param {Source} from
 * @returns {Promise<Reading>}
 */
async function read(from) {
  controls.forgetGuesses();
  const options = controls.parametersOf("reading");
  const body = await bodyFor("schedule", from);
  const reply = await call("schedule", { ...options, ...ANY_FLEET, include_load: "true" }, body);
  /** @type {import("./service.js").Trace} */
  const trace = await reply.json();
  const { load, start, step_seconds } = trace;

  trace.warnings = trace.warnings.filter(({ code }) => !ABOUT_ANY_FLEET.includes(code));
  const shown = { trace, timeline: new Timeline({ ...trace, steps: load.length }) };
  controls.guessFor(highest(load), Boolean(step_seconds));
  const files = controls.secondFiles();
  if (from.isRequest || files.length > 0 || options.price_column || options.servers_column) {
    return { ...shown, body: withFiles(from.file, files), query: controls.parametersOf("reading") };
  }
  const guessedStep = step_seconds ? {} : { step_seconds: controls.parametersOf("reading").step_seconds };
  const loadAlone = new Blob([JSON.stringify({ load, start, step_seconds, ...guessedStep })]);
  const { timezone } = options;
  return { ...shown, body: loadAlone, query: timezone ? { timezone } : {}, isLoadAlone: true };
}

/**
 * @param {Reading} reading
 * @param {Backtest} backtest
 * @param {number} capacity
 */
function showCharts(reading, backtest, capacity) {
  const today = report.todayOf(backtest);
  const policies = [
    { ...today, colour: "today" },
    { label: "rightsize", outcome: backtest.policies.adaptive, colour: "live" },
  ];
  const servers = [
    { label: "Load, in servers", colour: "load", values: reading.trace.load, scale: 1 / capacity, filled: true },
    ...policies.map((policy) => ({ ...policy, values: policy.outcome.servers })),
  ];
  const { timeline } = reading;
  if (state.timeline !== timeline) state.timeline?.destroy();
  state.timeline = timeline;
  timeline.events = backtest.events ?? [];
  timeline.show("chart", servers);
  timeline.show("dropped-chart", policies.map((policy) => ({ ...policy, values: policy.outcome.unserved })));
  showLegend("legend", servers);
}

/**
 * @param {File} file
 * @param {Backtest} backtest
 */
function showTakeAways(file, { policies, advice, step_seconds }) {
  const settings = controls.parametersOf("fleet", "risk", "measurement", "events");
  const { timezone } = controls.parametersOf("reading");
  if (settings.events && timezone) settings.timezone = timezone;
  const ceiling = Number(settings.max_servers ?? 2 * Math.max(highest(policies.adaptive.servers), 1));
  const asked = controls.parametersOf("reading", "fleet", "risk", "measurement", "today", "events", "commitment");
  const command = curlCommand("backtest", file.name, asked, controls.secondFiles());
  const hpas = [
    { id: "hpa", title: "To retune your HPA", hpa: (advice?.equal_risk ?? advice)?.hpa },
    { id: "riskier-hpa", title: "To retune it for more risk than today", hpa: advice?.equal_risk && advice.hpa },
  ].flatMap(({ id, title, hpa }) => (hpa && !hpa.leave_as_is ? [{ id, title, text: hpa.yaml }] : []));
  showSnippets([
    ...hpas,
    { id: "pool", title: "To run rightsize live: a pools file", text: poolDefinition(settings, step_seconds, ceiling) },
    { id: "command", title: "This backtest as a command", text: command },
  ]);
}

/**
 * @param {Reading} reading
 * @param {Blob | FormData} body for a schedule
 * @param {() => boolean} isCurrent
 */
async function showPurchases({ query, trace }, body, isCurrent) {
  const terms = controls.parametersOf("commitment");
  const fleet = controls.parametersOf("fleet");
  const types = find("#server-types", HTMLInputElement).files?.[0];
  /** @type {(...request: Parameters<typeof call>) => Promise<any>} */
  const asked = (...request) => call(...request).then((reply) => reply.json(), (problem) => problem);

  const { load, start, step_seconds = query.step_seconds ?? controls.parametersOf("reading").step_seconds } = trace;
  const mixed = new Blob([JSON.stringify({ load, start, step_seconds, max_utilization: fleet.max_utilization })]);
  const [committed, mix] = await Promise.all([
    Object.keys(terms).length > 0 && asked("schedule", { on_overload: "saturate", ...query, ...fleet, ...terms }, body),
    types && asked("mix", {}, withFiles(mixed, [["server_types", types]])),
  ]);
  if (!isCurrent()) return;
  showStack("commitment", committed || null, pictureOfCommitment);
  showStack("mix", mix ?? null, pictureOfMix);
}

/** @param {Source} from */
async function solve(from) {
  const change = state.changes;
  const isCurrent = () => change === state.changes;
  const reading = (from.reading ??= await read(from));
  if (!isCurrent()) return;
  const query = { ...reading.query, ...controls.parametersOf("fleet", "risk", "measurement", "today", "events") };
  /** @type {(extra: Query) => Promise<Backtest>} */
  const backtestWith = async (extra) => (await call("backtest", { ...query, ...extra }, reading.body)).json();
  /** @param {string} operation */
  const body = async (operation) => (reading.isLoadAlone ? reading.body : bodyFor(operation, from));

  const terms = controls.parametersOf("commitment");
  const backtest = await backtestWith({
    ...(terms.committed_price && terms),
    include_unserved: "true",
    ...(query.events && { include_load: "true" }),
  });
  if (!isCurrent()) return;
  byId("main").classList.remove("unsolved");
  report.showProblem(null);
  report.showSource(from.file.name, reading.trace);
  report.showFigures(backtest, controls.guessedLabels());
  const byCode = new Map([...reading.trace.warnings, ...backtest.warnings].map((warning) => [warning.code, warning]));
  report.showWarnings([...byCode.values()]);
  report.showPolicies(backtest);
  report.showCostOfRules(backtest);
  showCharts(reading, backtest, Number(query.server_capacity ?? 1));
  showTakeAways(from.file, backtest);

  const planQuery = { ...reading.query, ...controls.parametersOf("fleet", "risk", "plan", "events") };
  if (query.hpa_utilization) Object.assign(planQuery, controls.parametersOf("today"));
  const planBody = await body("plan");
  /** @type {(extra: Query) => Promise<Response>} */
  const planWith = (extra) => call("plan", { ...planQuery, ...extra }, planBody);
  await showPlan(planWith, Number(query.server_capacity ?? 1), isCurrent, showFailure);

  await showPurchases(reading, await body("schedule"), isCurrent);

  // The frontier takes several times as long, so the rest does not wait for it.
  byId("frontier").replaceChildren();
  const onDemand = await backtestWith({ frontier: "true" });
  if (!isCurrent()) return;
  byId("frontier-note").hidden = !terms.committed_price;
  showFrontier(onDemand.frontier, report.todayOf(onDemand));
}

/** @param {unknown} error */
function showFailure(error) {
  const field = (error instanceof Problem && error.field) || "";
  controls.reveal(field);
  report.showProblem(error instanceof Error ? error : new Error(String(error)), (choice) => {
    controls.fill({ [field]: choice });
    update(true);
  });
}

/**
 * One request at a time. Changes that are made meanwhile are solved together once it ends.
 * @param {boolean} mustReadAgain
 */
async function update(mustReadAgain) {
  state.changes++;
  if (state.source && mustReadAgain) state.source = { ...state.source, reading: undefined };
  if (state.isSolving) return;
  state.isSolving = true;
  for (let solved = -1; state.source && solved !== state.changes; ) {
    solved = state.changes;
    if (state.source.reading) await new Promise((resolve) => setTimeout(resolve, TYPING_PAUSE_MS));
    if (solved !== state.changes) continue;
    await solve(state.source).catch((error) => solved === state.changes && showFailure(error));
  }
  state.isSolving = false;
}

/**
 * The parameters of a file that is a whole JSON request, or null.
 * @param {File} file
 */
async function requestIn(file) {
  if (!(await file.slice(0, 64).text()).trimStart().startsWith("{")) return null;
  try {
    const { load, ...parameters } = JSON.parse(await file.text());
    const names = Object.keys(parameters).filter((name) => !["start", "step_seconds"].includes(name));
    // An export may have a column named load too, beside one of times.
    const isColumn = (name = "") =>
      typeof parameters[name] === "object" && name !== "cost_curve" && !controls.hasControl(name);
    return load && names.length > 0 && !names.some(isColumn) ? parameters : null;
  } catch {
    return null; // the service will say what is wrong with it
  }
}

/** @param {File | undefined} file */
async function open(file) {
  if (!file) return;
  const request = await requestIn(file);
  controls.startFile(request, state.source !== null);
  state.source = { file, isRequest: Boolean(request) };
  byId("main").className = "unsolved";
  report.showProblem(null);
  report.showSource(file.name);
  showEvents();
  await update(true);
}

/** @param {string} text */
const openText = (text) => open(new File([text.endsWith("\n") ? text : `${text}\n`], "pasted.txt"));

async function download() {
  if (!state.source) return;
  const query = { on_overload: "saturate", ...controls.parametersOf("reading", "fleet") };
  const reply = await call("schedule", { ...query, format: "csv" }, await bodyFor("schedule", state.source));
  await save(reply, "schedule.csv");
}

const picker = find("#file", HTMLInputElement);
const actions = {
  choose: async () => picker.click(),
  paste: async () => (await confirmed("paste-dialog")) && openText(find("#pasted", HTMLTextAreaElement).value),
  example: async () => {
    const file = new File([await (await fetch("week.csv")).blob()], "week.csv");
    controls.reset(); // settings that suit another file would make nonsense of this one
    await open(file);
  },
  "start-over": async () => {
    controls.reset();
    await open(state.source?.file);
  },
  download,
};
for (const [id, action] of Object.entries(actions)) {
  byId(id).addEventListener("click", () => action().catch(showFailure));
}

offerPools(open, showFailure).catch(showFailure);
offerEvents(showFailure);
controls.onChange(update);
picker.addEventListener("change", () => {
  open(picker.files?.[0]);
  picker.value = ""; // so that the same file can be chosen again
});
byId("plot").addEventListener("click", ({ target }) => {
  if (!(target instanceof HTMLButtonElement)) return;
  state.timeline?.move(Number(target.dataset.zoom ?? 1), Number(target.dataset.pan ?? 0));
});
document.addEventListener("paste", ({ target, clipboardData }) => {
  if (target instanceof HTMLInputElement || target instanceof HTMLTextAreaElement) return;
  const text = clipboardData?.getData("text");
  if (text) openText(text);
  else open(clipboardData?.files[0]);
});
for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
  document.addEventListener(type, (event) => {
    event.preventDefault();
    document.body.classList.toggle("dragging", type === "dragover");
    if (type === "drop") open(event.dataTransfer?.files[0]);
  });
}
