/** The REST API, and the addresses of the current project. */

import { t, translateDescriptions, translateMessage } from "./language.js";

const PATIENCE_SECONDS = 15;

export const projectPath = `/projects/${document.body.dataset.project}/`;

export class ApiError extends Error {
  /** @param {{code: string, message: string, details?: Record<string, any>}} fault */
  constructor({ code, message, details = {} }) {
    super(message);
    this.code = code;
    this.details = details;
  }
}

/**
 * @param {string} path Absolute, or relative to the current project.
 * @param {Record<string, any> | URLSearchParams} [query] Empty values are left out.
 */
export function apiUrl(path, query = {}) {
  const pairs = query instanceof URLSearchParams ? [...query] : Object.entries(query);
  const search = new URLSearchParams(pairs.filter(([, value]) => (value ?? "") !== "")).toString();
  return `/api${path.startsWith("/") ? "" : projectPath}${path}${search && `?${search}`}`;
}

/** @param {number} job */
export function uploadUrl(job) {
  return `${projectPath}uploads/${job}/`;
}

/** @param {number | null} id */
export function sentenceUrl(id) {
  return id === null ? null : `${projectPath}sentences/${id}/`;
}

/**
 * @param {string} path
 * @param {Record<string, any> | URLSearchParams} [query]
 */
export function get(path, query) {
  return request(apiUrl(path, query), {});
}

/**
 * Every row of a list that is known to be short.
 * @param {string} path
 */
export async function getAll(path) {
  const rows = [];
  for (let page = 1; ; page++) {
    const { results, next } = await get(path, { page, page_size: 200 });
    rows.push(...results);
    if (!next) return rows;
  }
}

/**
 * @param {"POST" | "PUT" | "PATCH" | "DELETE"} method
 * @param {string} path
 * @param {object} [body]
 */
export function send(method, path, body = {}) {
  const token = document.cookie.match(/(?:^|; )espalier_csrf=([^;]*)/)?.[1] ?? "";
  const headers = { "X-CSRFToken": token };
  if (body instanceof FormData) return request(apiUrl(path), { method, headers, body });
  return request(apiUrl(path), {
    method,
    headers: { ...headers, "Content-Type": "application/json" },
    body: JSON.stringify(body),
  });
}

/**
 * @param {string} url
 * @param {RequestInit} options
 * @param {number} [patience] How many seconds it may still wait for a busy server.
 * @returns {Promise<any>}
 */
async function request(url, options, patience = PATIENCE_SECONDS) {
  const response = await fetch(url, options).catch(() => {
    throw new ApiError({ code: "offline", message: t("The server cannot be reached.") });
  });
  const wait = response.status === 429 ? Number(response.headers.get("Retry-After")) : 0;
  if (wait > 0 && wait <= patience) {
    await new Promise((resolve) => setTimeout(resolve, wait * 1000));
    return request(url, options, patience - wait);
  }
  if (response.status === 204) return null;
  if (response.headers.get("Content-Type") === "application/zip") return response.blob();
  const body = await response
    .text()
    .then((text) => JSON.parse(text, translated))
    .catch(() => null);
  if (response.ok && body) return body;
  const message = t("The server answered with error {status}.", { status: response.status });
  throw new ApiError(body?.error ?? { code: "server_error", message });
}

/**
 * Puts what the server wrote for people into the reader's language. Users' text has other keys.
 * @this {any} The object that has the key.
 * @param {string} key
 * @param {any} value
 */
function translated(key, value) {
  if (key === "message" && this.code === "constraint") return value; // a linguist wrote it
  if ((key === "message" || key === "title") && typeof value === "string")
    return translateMessage(value);
  if ((key === "warnings" || key === "flags") && Array.isArray(value))
    return value.map(translateMessage);
  if (key === "scheme" && value?.tags)
    return {
      ...value,
      tags: translateDescriptions(value.tags),
      relations: translateDescriptions(value.relations),
    };
  return value;
}
