// Sends the desk's form, one request at a time, and brings the page up to each answer.
"use strict";

const desk = {
  form: () => document.querySelector("form[data-desk]"),
  part: (id) => document.getElementById(id),
};

{
  const DRAFT = "desk-draft";
  const PAUSE_MS = 120;
  // These show another contract or another call, so the whole form is drawn again.
  const REDRAWING = /^(open|restore|add|remove|show)/;
  // These are about the words or figures on screen, which must first catch up with the edits.
  const NEEDING_CURRENT = /^(save|apply|read)$/;
  const served = new WeakMap();
  const waiting = [];
  let sending = null;
  let failed = null;
  let timer = null;
  let edits = 0;
  let editsShown = 0;

  // Signing in again, in another tab, changes the token.
  function renewToken() {
    const token = /(?:^|; )csrftoken=([^;]+)/.exec(document.cookie)?.[1];
    if (token) for (const input of document.getElementsByName("csrfmiddlewaretoken")) input.value = token;
    return token;
  }

  function fail(action, status, page = "") {
    failed = waiting.at(-1) ?? (action === "update" ? failed : null) ?? action;
    waiting.length = 0;
    const reason = desk.part("failed-offline");
    reason.textContent = refusalIn(page) || reason.dataset.usual;
    reason.hidden = status === 403;
    desk.part("failed-signed-out").hidden = status !== 403;
    desk.part("failed").hidden = false;
  }

  async function post(action, fields, abort) {
    const body = new URLSearchParams(fields);
    body.set("csrfmiddlewaretoken", renewToken() ?? body.get("csrfmiddlewaretoken"));
    body.set("do", action);
    try {
      const signal = AbortSignal.any([abort, AbortSignal.timeout(20000)]);
      const response = await fetch(desk.form().action, { method: "POST", body, headers: { "HX-Request": "true" }, signal });
      const page = await response.text();
      if (!response.ok) return fail(action, response.status, page);
      desk.part("failed").hidden = true;
      failed = null;
      if (!response.headers.has("HX-Redirect")) return new DOMParser().parseFromString(page, "text/html");
      location.assign(response.headers.get("HX-Redirect"));
      await new Promise(() => {}); // Nothing more is sent from a page that is being left.
    } catch {
      if (!abort.aborted) fail(action, 0);
    }
  }

  // Drawing

  const controls = (root) => [...root.querySelectorAll("input[id], select[id], textarea[id]")];
  const isTicked = (control) => control.type === "checkbox" || control.type === "radio";
  const held = (control) => (isTicked(control) ? control.checked : control.value);

  function redraw(answer) {
    const form = answer.querySelector("form[data-desk]");
    desk.form().replaceWith(form);
    remember();
  }

  function remember() {
    for (const region of document.querySelectorAll("[data-region]")) served.set(region, region.innerHTML);
  }

  function drawRegion(fresh) {
    const region = desk.part(fresh.id);
    if (!region || served.get(region) === fresh.innerHTML) return;
    const focused = region.contains(document.activeElement) && document.activeElement.id;
    const open = [...region.querySelectorAll("details[id][open]")].map((fold) => fold.id);
    served.set(region, fresh.innerHTML);
    region.innerHTML = fresh.innerHTML;
    for (const id of open) desk.part(id)?.setAttribute("open", "");
    if (focused) desk.part(focused)?.focus({ preventScroll: true });
    if (region.matches(".error:not(:empty)")) region.closest("details")?.setAttribute("open", "");
  }

  function drawControl(fresh, sent, action) {
    const control = desk.part(fresh.id);
    if (!control || (sent.has(fresh.id) && sent.get(fresh.id) !== held(control))) return;
    if (fresh.hasAttribute("aria-invalid")) control.setAttribute("aria-invalid", fresh.getAttribute("aria-invalid"));
    if (control.options && [...control.options].map((each) => each.value).join() !== [...fresh.options].map((each) => each.value).join()) {
      control.innerHTML = fresh.innerHTML;
    }
    if (isTicked(control)) control.checked = fresh.checked;
    else if (control.value === fresh.value) return;
    else if (control.options || action !== "update" || control !== document.activeElement) control.value = fresh.value;
  }

  // Of an answer that later edits have overtaken, only what a save or a tick has settled is taken.
  function draw(answer, action, sent, isCurrent) {
    const anchor = document.activeElement;
    const top = anchor.getBoundingClientRect().top;
    for (const fresh of answer.querySelectorAll(isCurrent ? "[data-region]" : "#state")) drawRegion(fresh);
    for (const fresh of controls(answer)) if (isCurrent || !isTicked(fresh)) drawControl(fresh, sent, action);
    const message = answer.getElementById("message");
    if (action !== "update" || message.firstElementChild) desk.part("message").replaceChildren(...message.childNodes);
    // What is being edited stays where it is, however the answer above it grows.
    if (anchor.closest(".desk-work") && top > 0 && top < innerHeight) scrollBy(0, anchor.getBoundingClientRect().top - top);
  }

  // Sending

  async function send(action, fields = new FormData(desk.form())) {
    const sent = new Map(controls(desk.form()).map((control) => [control.id, held(control)]));
    const editsSent = edits;
    clearTimeout(timer);
    sending = { action, stop: new AbortController() };
    desk.form().setAttribute("aria-busy", "true");
    // What is typed while another contract is on its way would land in the wrong one.
    desk.form().inert = REDRAWING.test(action) && action !== "restore";
    const answer = await post(action, fields, sending.stop.signal);
    const isCurrent = edits === editsSent;
    sending = null;
    desk.form().inert = false;
    if (answer && REDRAWING.test(action)) {
      if (isCurrent) redraw(answer);
    } else if (answer && (isCurrent || action !== "update")) {
      draw(answer, action, sent, isCurrent);
    }
    if (answer && isCurrent) {
      editsShown = edits;
      // Figures that have only just changed are not saved unseen.
      if (action === "update" && document.querySelector("#message .changed:not([data-seen])")) waiting.length = 0;
      document.querySelector("#message .changed")?.setAttribute("data-seen", "");
    }
    if (answer) settle(action, isCurrent);
    if (!failed && (waiting.length || edits !== editsShown)) next();
    else desk.form().removeAttribute("aria-busy");
  }

  function settle(action, isCurrent) {
    if (isCurrent && action !== "update" && document.querySelector("#message .saved")) sessionStorage.removeItem(DRAFT);
    else if (action !== "update" || sessionStorage.getItem(DRAFT)) keepDraft();
    document.dispatchEvent(new CustomEvent("desk:drawn", { detail: action }));
  }

  function next() {
    const isBehind = edits !== editsShown;
    if (!waiting.length) timer = setTimeout(() => sending || send("update"), PAUSE_MS);
    else send(isBehind && NEEDING_CURRENT.test(waiting[0]) ? "update" : waiting.shift());
  }

  desk.act = (action) => {
    if (waiting.at(-1) !== action) waiting.push(action);
    failed = null;
    if (!sending) next();
  };

  desk.isBusy = () => Boolean(sending) || waiting.length > 0 || edits !== editsShown;

  desk.tryAgain = () => (failed === "restore" ? desk.restoreDraft() : desk.act(failed ?? "update"));

  document.addEventListener("input", ({ target }) => {
    if (!target.closest("form[data-desk]")) return;
    edits += 1;
    desk.form().setAttribute("aria-busy", "true");
    if (document.querySelector("#message :is(.saved, .opened)")) desk.part("message").replaceChildren();
    keepDraft();
    clearTimeout(timer);
    if (sending?.action === "update") sending.stop.abort();
    else if (!sending) next();
  });

  document.addEventListener("submit", ({ target }) => {
    renewToken();
    if (target.id === "sign-out") sessionStorage.removeItem(DRAFT);
  });

  // The draft outlasts a reload. It stays in this tab, until a save, a new call or signing out.

  function keepDraft() {
    const form = desk.form();
    if (!form.matches("[data-draft]")) return;
    sessionStorage.setItem(DRAFT, JSON.stringify({ user: form.dataset.desk, opened: location.search, fields: [...new FormData(form)] }));
  }

  desk.draft = () => {
    const draft = JSON.parse(sessionStorage.getItem(DRAFT));
    return draft?.user === desk.form().dataset.desk ? draft : null;
  };
  desk.restoreDraft = () => send("restore", desk.draft().fields);
  desk.dropDraft = () => sessionStorage.removeItem(DRAFT);

  remember();
}
