// The curl command that matches what the page shows.
import { needsToken, urlOf } from "./service.js";

/** @param {string} text */
const quoted = (text) => `'${text.replaceAll("'", `'\\''`)}'`;

/**
 * @param {string} fileName
 * @param {import("./service.js").Query} query
 */
export function curlCommand(fileName, query) {
  const token = needsToken() ? ' -H "Authorization: Bearer $RIGHTSIZE_TOKEN"' : "";
  const path = fileName === "-" ? "./-" : fileName;
  return `curl${token} --data-binary ${quoted(`@${path}`)} ${quoted(urlOf("schedule", query))}`;
}
