// Text to copy: a pool's definition, and the command behind the page.
import { byId, make } from "./dom.js";
import { needsToken, urlOf } from "./service.js";

/** @typedef {import("./service.js").Query} Query */

/** @param {string} text */
const quoted = (text) => `'${text.replaceAll("'", `'\\''`)}'`;

/**
 * @param {string} route
 * @param {string} fileName
 * @param {Query} query
 * @param {[string, File][]} secondFiles
 */
export function curlCommand(route, fileName, query, secondFiles) {
  const token = needsToken() ? ' -H "Authorization: Bearer $RIGHTSIZE_TOKEN"' : "";
  const path = fileName === "-" ? "./-" : fileName;
  const parts = [["load", path], ...secondFiles.map(([name, file]) => [name, file.name])];
  const form = parts.map(([name, file]) => `-F ${quoted(`${name}=@${JSON.stringify(file)}`)}`).join(" ");
  const body = secondFiles.length > 0 ? form : `--data-binary ${quoted(`@${path}`)}`;
  return `curl${token} ${body} ${quoted(urlOf(route, query))}`;
}

/**
 * @param {Query} query the fleet and the risk
 * @param {number | undefined} step_seconds
 * @param {number} ceiling a max_servers to use if the query has none, because a pool needs one
 */
export function poolDefinition(query, step_seconds, ceiling) {
  const values = Object.entries(query).map(([name, text]) => {
    if (name === "allowed_servers") return [name, text.split(",").map(Number)];
    if (name === "events") return [name, JSON.parse(text)];
    return [name, Number.isNaN(Number(text)) ? text : Number(text)];
  });
  const parameters = { step_seconds, max_servers: ceiling, ...Object.fromEntries(values) };
  const queries = { load_query: "PROMQL FOR THE LOAD", current_servers_query: "PROMQL FOR THE SERVERS" };
  return JSON.stringify({ pools: { web: { ...queries, parameters } } }, null, 2);
}

/**
 * @param {HTMLElement} text
 * @param {HTMLElement} button
 */
async function copy(text, button) {
  getSelection()?.selectAllChildren(text);
  // The clipboard API is missing on plain HTTP beyond localhost.
  if (navigator.clipboard) await navigator.clipboard.writeText(text.textContent ?? "");
  else document.execCommand("copy");
  button.textContent = "Copied";
  setTimeout(() => (button.textContent = "Copy"), 1500);
}

/** @param {{id: string, title: string, text: string}[]} snippets */
export function showSnippets(snippets) {
  const blocks = snippets.map(({ id, title, text }) => {
    const [code, button] = [Object.assign(make("pre", text), { id, tabIndex: 0 }), make("button", "Copy")];
    button.addEventListener("click", () => copy(code, button));
    return make("div", Object.assign(make("div", make("h3", title), button), { className: "bar" }), code);
  });
  byId("snippets").replaceChildren(...blocks);
}
