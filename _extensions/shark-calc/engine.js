// Hands Quarto the chapters that the pre-render step has executed. Quarto's own Jupyter engine
// would run the cells of hidden blocks, run every cell once for each format, and record nothing
// of what they read. The outputs are then set by Quarto, as those of any notebook.

const root = Deno.realPathSync(`${import.meta.dirname}/../..`);
const KERNEL = { name: "python3", language: "python", display_name: "Python 3" };
let quarto;

const read = (name) => Deno.readTextFileSync(`${root}/${name}`);
const nameOf = (file) => Deno.realPathSync(file).slice(root.length + 1).replaceAll("\\", "/");
const frozenFile = (file) => JSON.parse(read("_results/render/house/book.json")).frozen[nameOf(file)];
const lines = (text) => (typeof text === "string" ? text.split(/(?<=\n)/) : text);

function isOurs(file) {
  try {
    return Boolean(frozenFile(file));
  } catch {
    // Before the first pre-render step Quarto only wants titles, and should need no Jupyter.
    try {
      return read("_quarto.yml").includes(nameOf(file));
    } catch {
      return false;
    }
  }
}

function optionLine([key, value]) {
  // Quarto puts a table's caption in an attribute, where it would lose its backslashes.
  const kept = key === "tbl-cap" && typeof value === "string" ? value.replaceAll("\\", "\\\\") : value;
  return `#| ${key}: ${JSON.stringify(kept)}\n`;
}

// Print would lose an interactive figure without a word, or show the name of its Python class.
function isForScreenOnly(data) {
  const isPrintable = ([type, content]) =>
    /^image\/|markdown|latex/.test(type) || (type === "text/html" && content.includes("<table"));
  const rich = Object.entries(data).filter(([type]) => type !== "text/plain");
  return rich.length > 0 && !rich.some(isPrintable);
}

function inPrint(part) {
  if (!part.outputs?.some(({ data }) => data && isForScreenOnly(data))) return part;
  const standIn = { output_type: "display_data", data: { "text/markdown": "*Shown in the web version only.*" } };
  return { ...part, outputs: [...part.outputs.filter(({ data }) => !data || !isForScreenOnly(data)), standIn] };
}

function asOutput(output) {
  if (!output.data) return output.text ? { ...output, text: lines(output.text) } : output;
  const entries = Object.entries(output.data).map(([type, content]) => [type, lines(content)]);
  return { metadata: {}, ...output, data: Object.fromEntries(entries) };
}

function asCell(part) {
  if ("prose" in part) return { cell_type: "markdown", metadata: {}, source: lines(part.prose) };
  // The house hides code, but a listing is there to be seen.
  const options = "lst-label" in part.options ? { echo: true, ...part.options } : part.options;
  const source = [...Object.entries(options).map(optionLine), ...lines(part.code)];
  return { cell_type: "code", metadata: {}, source, outputs: part.outputs.map(asOutput) };
}

function markdownOf(file) {
  if (!quarto.jupyter.isJupyterNotebook(file)) return quarto.mappedString.fromFile(file);
  const notebook = quarto.jupyter.fromJSON(Deno.readTextFileSync(file));
  return quarto.mappedString.fromString(quarto.jupyter.markdownFromNotebookJSON(notebook));
}

async function execute(options) {
  const { format, target } = options;
  if (!/hooks(\.py)? before/.test(options.project.config?.project["pre-render"])) {
    // Nothing has executed the chapters, so what is frozen may be stale.
    quarto.console.error("_quarto.yml: under `project`, write `type: shark-calc`. That is a Quarto book which first runs the assessment.");
    throw new Error();
  }
  const frozen = read(frozenFile(target.source));
  const toHtml = quarto.format.isHtmlCompatible(format);
  const parts = toHtml ? JSON.parse(frozen) : JSON.parse(frozen).map(inPrint);
  const notebook = { metadata: { kernelspec: KERNEL }, cells: parts.map(asCell) };
  const assets = quarto.jupyter.assets(target.input, format.pandoc.to);
  const { cellOutputs, dependencies, htmlPreserve } = await quarto.jupyter.toMarkdown(notebook, {
    executeOptions: options,
    language: KERNEL.language,
    assets,
    execute: format.execute,
    keepHidden: format.render["keep-hidden"],
    toHtml,
    figFormat: format.execute["fig-format"],
    figDpi: format.execute["fig-dpi"],
  });
  // For any HTML output Quarto would load RequireJS and jQuery from the network.
  if (dependencies) dependencies.jsWidgets &&= /\brequire(js)?[(.]|\bjQuery\b/.test(frozen);
  return {
    engine: "jupyter",
    markdown: cellOutputs.map((cell) => cell.markdown).join(""),
    supporting: [`${assets.base_dir}/${assets.supporting_dir}`],
    filters: [],
    includes: quarto.jupyter.resultIncludes(options.tempDir, dependencies),
    preserve: htmlPreserve,
    postProcess: Object.keys(htmlPreserve ?? {}).length > 0,
  };
}

// Diagrams need a browser in print, and Quarto does not look for Debian's by its name.
function offerChromium() {
  const isFile = (path) => { try { return Deno.statSync(path).isFile; } catch { return false; } };
  const found = (Deno.env.get("PATH") ?? "").split(":").map((folder) => `${folder}/chromium`).find(isFile);
  if (found && !Deno.env.get("QUARTO_CHROMIUM")) Deno.env.set("QUARTO_CHROMIUM", found);
}

export default {
  name: "shark-calc",
  init(api) {
    quarto = api;
    offerChromium();
  },
  defaultExt: ".qmd",
  defaultYaml: () => [],
  defaultContent: () => [],
  validExtensions: () => [],
  claimsFile: isOurs,
  claimsLanguage: () => false,
  canFreeze: false,
  generatesFigures: true,
  launch: () => ({
    name: "jupyter", // So Quarto checks the cells' options as Jupyter's.
    canFreeze: false,
    markdownForFile: async (file) => markdownOf(file),
    partitionedMarkdown: async (file) => quarto.markdownRegex.partition(markdownOf(file).value),
    target: async (file, _quiet, markdown = markdownOf(file)) => ({
      source: file,
      input: file,
      markdown,
      metadata: quarto.markdownRegex.extractYaml(markdown.value),
    }),
    execute,
    dependencies: async () => ({ includes: {} }),
    postprocess: async (options) => quarto.text.postProcessRestorePreservedHtml(options),
  }),
};
