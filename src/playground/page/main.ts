// The playground's page. Whenever the text, the tab or its settings change, a worker computes that tab anew.
import { formatReport } from "../../report/page.js";
import type { Section } from "../../report/section.js";
import type { Fault, Reply } from "../messages.js";
import { groupOf } from "../worker/read.js";
import { Board } from "./board/board.js";
import { Desk } from "./desk.js";
import { button, byId, download, warn } from "./dom.js";
import { Form } from "./form.js";
import { Panes } from "./panes.js";
import { Results } from "./results.js";
import { Runner } from "./runner.js";
import { Sliders } from "./sliders.js";
import { Table } from "./table/table.js";
import { Tabs } from "./tabs.js";
import { Workbench } from "./workbench.js";

type State = "running" | "done" | "stopped" | "failed";

const runner = new Runner();
const reportRunner = new Runner();
const panes = new Panes();
const results = new Results(byId("results"), (ending) => workbench.nameFor(ending));
const tabs = new Tabs({
  selected() {
    results.keep(0);
    if (tabs.task !== "benchmark") return compute();
    runner.cancel();
    showFault(undefined);
    setState("done", "");
    byId("glance").textContent = "";
  },
  submitted: compute,
});
const workbench = new Workbench({
  edited() {
    runner.cancel();
    results.markStale();
    setState("running", "Computing…");
  },
  changed(isAnotherFile) {
    if (isAnotherFile) {
      tabs.reset();
      results.keep(0);
    }
    if (tabs.task === "benchmark") tabs.select("overview");
    compute();
  },
});
const desk = new Desk(workbench);
const board = new Board(byId("board"), desk, workbench);
const form = new Form(byId("form"), desk);
new Sliders(byId("sliders"), desk);
new Table(byId("table"), desk);

function setState(state: State, text: string, progress?: number): void {
  byId("panel").dataset.state = state;
  byId("status").textContent = text;
  if (state !== "done" && progress === undefined) byId("glance").textContent = text;
  const bar = byId<HTMLProgressElement>("progress");
  if (progress === undefined) bar.removeAttribute("value");
  else bar.value = progress;
}

function showFault(fault: Fault | undefined): void {
  const { line, message = "", inText = false } = fault ?? {};
  const place =
    line === undefined ? [] : [button(`Line ${line}`, "Go to the line", () => workbench.editor.goTo(line))];
  workbench.ask(fault?.choices);
  workbench.editor.mark(inText ? fault : undefined);
  form.mark(inText ? fault : undefined);
  byId("text-fault").replaceChildren(...(inText ? [...place, message] : []));
  byId("fault").replaceChildren(...(fault && !inText ? [message] : []));
}

function compute(): void {
  const start = performance.now();
  const { draft } = workbench;
  let count = 0;
  const hear = (reply: Reply) => {
    if (reply.type === "outline") {
      document.title = `${reply.outline.title} · Bathtub`;
      tabs.offer(reply.outline);
      panes.offer(reply.outline.kind === "system");
      showFault(undefined);
    } else if (reply.type === "section") {
      count = reply.index + 1;
      if (reply.index === 0) byId("glance").textContent = reply.section.answer ?? "";
      results.show(reply.index, reply.section);
      if (reply.progress !== undefined) setState("running", "Running…", reply.progress);
    } else if (reply.type === "shading") {
      board.drawer.shade(draft, reply.shading);
    } else if (reply.type === "done" && reply.fault?.isUnstarted) {
      hear({
        type: "outline",
        outline: { kind: "system", title: draft.name, components: [], parameters: [] },
      });
      results.keep(0);
      setState("failed", "There is no system yet");
    } else if (reply.type === "done") {
      // While the text is at fault, the last results stay in sight.
      if (!reply.fault?.inText) results.keep(count);
      showFault(reply.fault);
      const seconds = ((performance.now() - start) / 1000).toFixed(2);
      if (!reply.fault) setState("done", `Done in ${seconds} s`);
      else if (reply.fault.choices?.length) setState("failed", "The file leaves a question open");
      else setState("failed", reply.fault.inText ? "The model has an error" : "No result");
    }
  };
  board.drawer.update();
  results.markStale();
  setState("running", "Computing…");
  const { task } = tabs;
  runner.run({ draft, task, settings: tabs.settingsOf(task), shade: !board.drawer.isShaded }, hear);
}

/** A second press cancels. */
function saveReport(): void {
  const control = byId("report");
  control.textContent = reportRunner.busy ? "Report" : "Cancel report";
  if (reportRunner.busy) {
    reportRunner.cancel();
    return;
  }
  const { draft } = workbench;
  const name = workbench.nameFor("-report.html");
  const report = {
    title: draft.name,
    files: groupOf(draft).map(({ name }) => name),
    sections: [] as Section[],
  };
  reportRunner.run({ draft, task: "report", settings: tabs.settingsOf("overview") }, (reply) => {
    if (reply.type === "outline") report.title = reply.outline.title;
    if (reply.type === "section") report.sections.push(reply.section);
    if (reply.type !== "done") return;
    control.textContent = "Report";
    if (reply.fault) warn(`There is no report: ${reply.fault.message}`);
    else download(name, "text/html", formatReport(report, document));
  });
}

byId("report").onclick = saveReport;
byId("glance").onclick = () => byId("panel").parentElement!.scrollIntoView();
byId("again").onclick = compute;
byId("cancel").onclick = () => {
  runner.cancel();
  setState("stopped", "Cancelled");
  byId("again").focus();
};
workbench.followLink().then((followed) => followed || compute());
