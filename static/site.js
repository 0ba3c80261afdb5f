// Makes a form marked data-live follow each edit. Every page works without this file.
"use strict";

const byId = (id) => document.getElementById(id);
const liveForm = () => document.querySelector("form[data-live]");
const update = (control) => control.dispatchEvent(new Event("input", { bubbles: true }));
document.documentElement.classList.add("script");

// Edits

document.addEventListener("input", ({ target }) => {
  const form = target.closest("form[data-live]");
  if (!form) return;
  // An answer to what the form held before this edit must never be shown.
  htmx.trigger(form, "htmx:abort");
  if (target.dataset.sets) byId(target.dataset.sets).value = target.value;
  if (target.dataset.sets || target.id === "id_months") showStay();
  const areas = byId("place")?.dataset.areas;
  if (target.id === "id_area" && areas && target.value && !areas.split(" ").includes(target.value)) {
    byId("id_postal_code").value = "";
  }
});

function showStay() {
  const months = parseInt(byId("id_months").value.normalize("NFKC"), 10);
  if (!(months >= 1 && months <= 120)) return;
  for (const slider of document.querySelectorAll("[data-sets=id_months]")) slider.value = months;
  for (const output of document.querySelectorAll(".stay-slider output")) {
    output.value = output.value.replace(/\d+/, months);
  }
}

document.addEventListener("click", (event) => {
  const { target } = event;
  if (target.closest("[data-print]")) window.print();
  if (target.closest("[data-retry]")) liveForm().requestSubmit();
  const offer = target.closest("[data-offer]");
  if (offer) {
    event.preventDefault();
    startOffer(offer.dataset.offer);
  }
});

function startOffer(slug) {
  const plan = byId("id_offer_plan");
  if (plan.value !== slug) {
    // Prices quoted for another plan are not this one's.
    if (plan.value) for (const box of byId("fold-offer").querySelectorAll("input")) box.value = "";
    plan.value = slug;
    update(plan);
  }
  byId("fold-offer").open = true;
  byId("fold-offer").scrollIntoView();
  byId("id_offer_basic").focus({ preventScroll: true });
}

// Updates

let kept = { open: [], scrolled: [] };
let isDragging = false;
document.addEventListener("pointerdown", ({ target }) => (isDragging = target.id === "chart-slider"));
for (const name of ["pointerup", "pointercancel"]) {
  document.addEventListener(name, () => {
    if (isDragging) update(byId("id_months"));
    isDragging = false;
  });
}

document.addEventListener("htmx:beforeSwap", (event) => {
  if (event.detail.requestConfig.elt !== liveForm()) return;
  // Redrawing the slider would take it from under the finger.
  if (isDragging) event.preventDefault();
  kept = {
    open: [...document.querySelectorAll("details[id][open]")].map((details) => details.id),
    scrolled: [...document.querySelectorAll(".scroll[id]")].map((box) => [box.id, box.scrollLeft]),
    focus: focusPath(),
  };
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
  for (const id of kept.open) if (byId(id)) byId(id).open = true;
  for (const [id, left] of kept.scrolled) if (byId(id)) byId(id).scrollLeft = left;
  restoreFocus(kept.focus);
  for (const message of document.querySelectorAll("p.error[id^=error-]")) {
    const control = byId(message.id.replace("error-", "id_"));
    if (message.textContent) control?.setAttribute("aria-invalid", "true");
    else control?.removeAttribute("aria-invalid");
    if (message.textContent && message.closest("details")) message.closest("details").open = true;
  }
  for (const bar of document.querySelectorAll(".bar")) byId(bar.id.replace("bar-", "id_")).placeholder = bar.dataset.placeholder;
  if (document.querySelector(".bar.estimated") && document.activeElement.id === "id_kwh_month") byId("fold-year").open = true;
});

function restoreFocus(focus) {
  const anchor = focus && byId(focus.id);
  const target = anchor && (focus.at < 0 ? anchor : anchor.querySelectorAll("*")[focus.at]);
  if (!target) return;
  if (document.activeElement === document.body) target.focus({ preventScroll: true });
  // What is being edited stays where it is, however the answer above it grows.
  const wasInView = focus.top > 0 && focus.top < window.innerHeight;
  if (wasInView) window.scrollBy(0, target.getBoundingClientRect().top - focus.top);
}

for (const name of ["htmx:sendError", "htmx:responseError", "htmx:timeout"]) {
  document.addEventListener(name, ({ detail }) => {
    if (byId("failed-reason")) {
      const words = refusalIn(detail.xhr.responseText);
      byId("failed-reason").textContent = words;
      byId("failed-connection").hidden = Boolean(words);
    }
    if (byId("failed")) byId("failed").hidden = false;
  });
}
