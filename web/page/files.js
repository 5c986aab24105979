// Where machines come from: dropped files, links, and the file that the server was started on.
import { byId, fieldById } from "./dom.js";
import { Lane, isServed } from "./engine.js";
import { written } from "./exports.js";
import { complain, toast } from "./prompt.js";
import { isOnDisk } from "./sheets.js";

const LARGEST_FILE = 8 << 20;

/** @param {string} text */
const withPlainLineEnds = (text) => text.replace(/\r\n?/g, "\n");

/** @param {string} text */
const looksLikeMc = (text) => /^(\s*(\/\/|#).*\n)*\s*[a-z]+[ \t]+\S/i.test(text);

export class Files {
  lane = new Lane();

  /** @param {import("./sheets.js").Sheets} sheets */
  constructor(sheets) {
    this.sheets = sheets;
    const picker = fieldById("picker");
    byId("open").onclick = () => picker.click();
    picker.onchange = () => this.open(picker.files).then(() => (picker.value = ""));
    const showDropping = (/** @type {boolean} */ isOn) =>
      document.body.classList.toggle("dropping", isOn);
    document.ondragover = (event) => {
      if (event.dataTransfer?.types.includes("Files")) {
        event.preventDefault();
        showDropping(true);
      }
    };
    document.ondragleave = (event) => event.relatedTarget || showDropping(false);
    document.ondrop = (event) => {
      showDropping(false);
      if (event.dataTransfer?.files.length) {
        event.preventDefault();
        this.open(event.dataTransfer.files);
      }
    };
    addEventListener("hashchange", () => this.openLink());
    byId("link").onclick = () => this.copyLink();
  }

  /**
   * @param {string} name
   * @param {Iterable<number>} bytes
   * @returns {Promise<string>}
   */
  async decode(name, bytes) {
    return (await this.lane.ask({ ask: "decode", name, bytes: Array.from(bytes) })).text;
  }

  /** @param {FileList | null} files */
  async open(files) {
    for (const file of Array.from(files ?? [])) {
      try {
        if (file.size > LARGEST_FILE) {
          throw new Error("the workbench opens 8 MiB at most; the command line takes more");
        }
        this.sheets.add(
          file.name,
          withPlainLineEnds(await this.decode(file.name, new Uint8Array(await file.arrayBuffer()))),
        );
      } catch (error) {
        toast(`${file.name}: ${error instanceof Error ? error.message : error}`);
      }
    }
  }

  /** A link opens beside what is there. */
  openLink() {
    // URLSearchParams would read the + of an expression as a space.
    const value = (/** @type {string} */ key) =>
      location.hash.match(new RegExp(`[#&]${key}=([^&]*)`))?.[1];
    const machine = value("machine");
    if (machine === undefined) {
      return;
    }
    try {
      const [text, typed] = [withPlainLineEnds(decodeURIComponent(machine)), value("input")];
      const input = typed === undefined ? null : decodeURIComponent(typed);
      const same = this.sheets.all.find((sheet) => sheet.text === text);
      if (same) {
        this.sheets.select(Object.assign(same, { input: input ?? same.input }));
        this.sheets.store();
      } else {
        this.sheets.add(`${text.match(/^[a-z]+ +([\w-]{1,30})/m)?.[1] ?? "linked"}.mc`, text, {
          input,
        });
      }
    } catch {
      toast("This link is cut short or damaged.");
    }
    // A reload should bring back the work, and not the link.
    history.replaceState(null, "", location.href.split("#")[0]);
  }

  async copyLink() {
    const encoded = (/** @type {string} */ text) =>
      encodeURIComponent(text).replace(
        /[()*!'.]/g,
        (sign) => `%${sign.charCodeAt(0).toString(16)}`,
      );
    const link = `${location.href.split("#")[0]}#machine=${encoded(this.sheets.current.text)}&input=${encoded(fieldById("input").value)}`;
    try {
      await navigator.clipboard.writeText(link);
      const isLocal = isServed || location.protocol === "file:";
      toast(
        `Copied a link to this machine and this run.${isLocal ? " Its address works on this computer; the part from # on works in any workbench." : ""}`,
      );
    } catch {
      window.prompt("Copy this link:", link);
    }
  }

  /** Opens the server's file, unless the page has changes to it that are not saved. */
  async openFromDisk() {
    const response = await fetch("file");
    if (!response.ok) {
      throw new Error(await response.text());
    }
    /** @type {{name: string, version: string, bytes: number[] | null} | null} */
    const file = await response.json();
    const known = this.sheets.all.find(isOnDisk);
    if (
      !file ||
      (known && (known.text !== known.disk?.text || known.disk.version === file.version))
    ) {
      return;
    }
    const raw = file.bytes
      ? await this.decode(file.name, file.bytes)
      : "fsm untitled\n\nstart\nfinal\n";
    const text = withPlainLineEnds(raw);
    const disk = {
      address: location.pathname,
      version: file.version,
      text,
      crlf: raw.includes("\r\n"),
      wasMc: looksLikeMc(text),
    };
    if (known) {
      this.sheets.setText(text, { sheet: Object.assign(known, { disk }) });
    } else {
      this.sheets.add(file.name, text, { disk });
    }
  }

  /**
   * @param {Sheet} sheet
   * @param {OnDisk} disk
   */
  async saveToDisk(sheet, disk) {
    const { text, name } = sheet;
    const hasChangedFormat = !disk.wasMc && looksLikeMc(text) && !name.endsWith(".mc");
    if (hasChangedFormat && !/\.jff$/i.test(name)) {
      throw new Error(
        `The text is now in the .mc format, which would replace that of ${name}. Save it as .mc instead.`,
      );
    }
    const content = hasChangedFormat
      ? await written(sheet, { command: "convert", to: "jff" })
      : text;
    const response = await fetch("file", {
      method: "PUT",
      headers: { "If-Match": disk.version },
      body: disk.crlf ? content.replaceAll("\n", "\r\n") : content,
    });
    if (response.status === 412) {
      const openBoth = () => {
        Object.assign(sheet, { disk: undefined, name: name.replace(/(\.\w+)?$/, " (yours)$1") });
        this.sheets.store(sheet);
        this.openFromDisk().catch(complain);
      };
      toast(`${name} has changed on disk, so it was not overwritten.`, [
        "Open that version beside yours",
        openBoth,
      ]);
    } else if (response.ok) {
      Object.assign(disk, { text, version: (await response.json()).version });
      this.sheets.store(sheet);
      this.sheets.fire("list");
      toast(`Saved ${name}.`);
    } else {
      throw new Error(`${name} was not saved: ${await response.text()}`);
    }
  }
}
