// Saving a machine as a download, in any of its forms.
import { make } from "./dom.js";
import { Lane } from "./engine.js";
import { toast } from "./prompt.js";
import { forEngine } from "./sheets.js";

const exportLane = new Lane();
const PNG_SCALE = 3;

/**
 * The text that a command writes. Its warnings are shown.
 * @param {Sheet} sheet
 * @param {object} request
 */
export async function written(sheet, request) {
  /** @type {Reply} */
  const { parts } = await exportLane.ask({
    ask: "command",
    request: { ...request, machine: sheet.name },
    sheets: { [sheet.name]: forEngine(sheet) },
  });
  const [document, messages] = [
    parts.find((part) => part.sort === "document"),
    parts.filter((part) => part.sort === "message"),
  ];
  if (!document) {
    throw new Error(messages.at(-1)?.text.split("\n")[0]);
  }
  // Those on the text itself are beside the text already.
  const news = messages.filter(({ text }) => !text.includes(`${sheet.name}:`));
  if (news.length > 0) {
    toast(news.map(({ text }) => text.trim()).join(" "));
  }
  return document.text;
}

/** @param {string} svg */
async function painted(svg) {
  const image = make("img", { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
  await image.decode();
  const scale = Math.min(PNG_SCALE, 8000 / Math.max(image.width, image.height));
  const canvas = make("canvas", { width: image.width * scale, height: image.height * scale });
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return /** @type {Promise<Blob>} */ (
    new Promise((resolve, reject) =>
      canvas.toBlob((blob) =>
        blob ? resolve(blob) : reject(new Error("The picture is too large.")),
      ),
    )
  );
}

/**
 * @param {string} name
 * @param {BlobPart} content
 */
export function download(name, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/**
 * @param {Sheet} sheet
 * @param {string} extension
 * @param {View | null} view Null while the text is broken, when it is saved as it stands.
 */
export async function saveAs(sheet, extension, view) {
  const inputs = view && !view.is_editable && sheet.input ? [sheet.input] : [];
  const svg = () => written(sheet, { command: "draw", to: "svg", layout: "exact", inputs });
  /** @type {Record<string, () => Promise<BlobPart>>} */
  const makers = {
    mc: async () =>
      view && view.is_editable && !view.is_mc
        ? written(sheet, { command: "convert", to: "mc" })
        : sheet.text,
    jff: () => written(sheet, { command: "convert", to: "jff" }),
    att: () => written(sheet, { command: "convert", to: "att" }),
    svg,
    png: async () => painted(await svg()),
    tex: () => written(sheet, { command: "draw", to: "tikz", inputs }),
  };
  download(`${sheet.name.replace(/\.\w+$/, "")}.${extension}`, await makers[extension]());
}
