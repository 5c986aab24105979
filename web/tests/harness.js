// Starts a browser, and the workbench in either of its forms.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export const LAPTOP = { viewport: { width: 1366, height: 768 } };
export const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };

/** @param {string} name */
export function setting(name) {
  const value = process.env[name];
  if (!value) {
    throw new Error("Set MATRIX_CODE to the command, and WORKBENCH to the page of web/build.");
  }
  return value;
}

export function startBrowser() {
  const onPath = (process.env.PATH ?? "").split(delimiter).map((at) => join(at, "chromium"));
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? onPath.find(existsSync),
    args: ["--disable-gpu", "--disable-quic"],
  });
}

/** @param {string[]} operands */
export async function serve(...operands) {
  const server = spawn(setting("MATRIX_CODE"), ["workbench", "--no-open", ...operands], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  const [line] = await once(createInterface(server.stdout), "line");
  return { address: String(line), stop: () => void server.kill() };
}

export async function oneFile() {
  return { address: pathToFileURL(setting("WORKBENCH")).href, stop: () => {} };
}

export const FORMS = { served: () => serve(), "one file": oneFile };

/**
 * @param {string} machine
 * @param {string} input
 */
export const linkTo = (machine, input = "") =>
  `#machine=${encodeURIComponent(machine)}&input=${encodeURIComponent(input)}`;

/** Binary multiples of 15: a state for each remainder. */
export const FIFTEEN_STATES = [
  "fsm fifteen\nstart r0\nfinal r0",
  ...Array.from({ length: 30 }, (_, at) => `r${at >> 1} -> r${at % 15}: ${at % 2}`),
  "",
].join("\n");
