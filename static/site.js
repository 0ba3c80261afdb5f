// Makes the form marked data-live follow each edit. Every page works without this file.
"use strict";

const byId = (id) => document.getElementById(id);
const liveForm = () => document.querySelector("form[data-live]");
const update = (control) => control.dispatchEvent(new Event("input", { bubbles: true }));
const updateAtOnce = () => htmx.trigger(liveForm(), "choice");
const isPlainClick = (event) => !(event.ctrlKey || event.metaKey || event.shiftKey || event.altKey);
document.documentElement.classList.add("script");

function reveal(element) {
  for (let fold = element.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
}

function showFailure(html = "") {
  const words = refusalIn(html);
  byId("failed-reason").textContent = words;
  byId("failed-connection").hidden = Boolean(words);
  byId("failed").hidden = false;
}

// Edits

document.addEventListener("input", ({ target }) => {
  const form = target.form;
  if (!form || form !== liveForm()) return;
  // An answer to what the form held before this edit must never be shown.
  htmx.trigger(form, "htmx:abort");
  if (target.dataset.sets) byId(target.dataset.sets).value = target.value;
  const areas = byId("place")?.dataset.areas;
  if (target.id === "id_area" && areas && target.value && !areas.split(" ").includes(target.value)) {
    byId("id_postal_code").value = "";
  }
  // The controls around the table stand outside the form, so their events do not reach it.
  if (form.contains(target)) return;
  if (target.type === "checkbox") updateAtOnce();
  else update(form);
});

document.addEventListener("click", (event) => {
  const { target } = event;
  if (target.closest("[data-print]")) window.print();
  if (target.closest("[data-retry]")) updateAtOnce();
  const link = isPlainClick(event) && target.closest("a[data-chooses], a[data-opens]");
  if (link && (link.dataset.chooses ? choose(link) : goToBox(link))) event.preventDefault();
});

// A link that changes one parameter becomes an edit of that control.
function choose(link) {
  const name = link.dataset.chooses;
  byId(`id_${name}`).value = link.dataset.value ?? new URLSearchParams(link.search).get(name) ?? "";
  updateAtOnce();
  return true;
}

function goToBox(link) {
  const box = link.hash && byId(link.hash.slice(1));
  if (!box) return false;
  reveal(box);
  box.focus();
  box.scrollIntoView({ block: "center" });
  return true;
}

// Updates

let kept = {};
// Whether the button, or Enter among the conditions, asked for the answer under way.
let isDoneAsking = false;
document.addEventListener("submit", ({ target }) => {
  isDoneAsking = target === liveForm() && !document.activeElement.matches(".tools *, .plans *");
}, true);

document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  if (detail.requestConfig.elt !== liveForm()) return;
  kept = { open: [...document.querySelectorAll("details[id][open]")].map((details) => details.id), focus: focusPath() };
  document.dispatchEvent(new Event("redrawing"));
});

// Links and summaries have no ids, so focus is found again by its place under the nearest one.
function focusPath() {
  const active = document.activeElement;
  const anchor = active?.closest("[id]");
  return anchor && { id: anchor.id, at: [...anchor.querySelectorAll("*")].indexOf(active), top: active.getBoundingClientRect().top };
}

document.addEventListener("htmx:oobBeforeSwap", ({ detail }) => {
  const key = detail.target.dataset.key;
  if (key !== undefined && key === detail.fragment.querySelector?.("[data-key]")?.dataset.key) detail.shouldSwap = false;
});

document.addEventListener("htmx:afterRequest", ({ detail }) => {
  if (!detail.successful || detail.requestConfig.elt !== liveForm()) return;
  byId("failed").hidden = true;
  document.dispatchEvent(new Event("redrawn"));
  for (const id of kept.open) if (byId(id)) byId(id).open = true;
  restoreFocus(kept.focus);
  showMessages();
  for (const bar of document.querySelectorAll(".bar")) byId(bar.id.replace("bar-", "id_")).placeholder = bar.dataset.placeholder;
  const slider = byId("chart-slider");
  if (slider && slider !== document.activeElement) slider.value = parseInt(byId("id_months").value.normalize("NFKC"), 10);
  if (isDoneAsking && byId("conditions")) showAnswer();
  isDoneAsking = false;
});

function showMessages() {
  for (const message of document.querySelectorAll("p.error[id^=error-]")) {
    const control = byId(message.id.replace("error-", "id_"));
    if (message.textContent) control?.setAttribute("aria-invalid", "true");
    else control?.removeAttribute("aria-invalid");
    if (message.textContent) reveal(message);
  }
}

// The form shrinks to its line. Without an answer, the first thing to mend takes the focus.
function showAnswer() {
  if (!byId("has-results")) {
    const problem = document.querySelector(".problems a");
    return problem && goToBox(problem);
  }
  byId("welcome")?.remove();
  liveForm().classList.remove("asking");
  byId("conditions").open = false;
  byId("fold-more").open = true;
  byId("answer").focus({ preventScroll: true });
  window.scrollTo(0, 0);
}

function restoreFocus(focus) {
  const anchor = focus && byId(focus.id);
  const target = anchor && (focus.at < 0 ? anchor : anchor.querySelectorAll("*")[focus.at]);
  if (!target) return;
  if (document.activeElement === document.body) target.focus({ preventScroll: true });
  // What is being edited stays where it is, however the answer above it grows. New lines push their link down.
  const wasInView = focus.top > 0 && focus.top < window.innerHeight;
  if (wasInView && !(target.id === "rest" && byId("id_rest").value)) window.scrollBy(0, target.getBoundingClientRect().top - focus.top);
}

for (const name of ["htmx:sendError", "htmx:responseError", "htmx:timeout"]) {
  document.addEventListener(name, ({ detail }) => showFailure(detail.xhr.responseText));
}
