// The sales desk's keys, saving and draft. The live updates themselves are site.js's.
"use strict";

{
  const deskForm = () => document.querySelector("form[data-desk]");
  const DRAFT = "desk-draft";
  // The screen does not show the latest edit yet.
  let isBehind = false;
  let isSending = false;
  // An action that waits for the screen to catch up, or for a second try.
  let waiting = null;
  let failed = null;
  let edits = 0;

  // Sending

  // Signing in again, in another tab, changes the token.
  function renewToken() {
    const token = /(?:^|; )csrftoken=([^;]+)/.exec(document.cookie)?.[1];
    if (token) for (const input of document.getElementsByName("csrfmiddlewaretoken")) input.value = token;
    return token;
  }

  const NO_ANSWER = byId("failed-offline").textContent;

  function fail(status, action, page = "") {
    byId("failed-offline").textContent = refusalIn(page) || NO_ANSWER;
    failed = action;
    waiting = null;
    byId("failed-signed-out").hidden = status !== 403;
    byId("failed-offline").hidden = status === 403;
    byId("failed").hidden = false;
  }

  async function post(action, fields = new FormData(deskForm())) {
    const body = new URLSearchParams(fields);
    body.set("csrfmiddlewaretoken", renewToken() ?? body.get("csrfmiddlewaretoken"));
    body.set("do", action);
    isSending = true;
    try {
      const options = { method: "POST", body, headers: { "HX-Request": "true" }, signal: AbortSignal.timeout(20000) };
      const response = await fetch(deskForm().action, options);
      if (!response.ok) return fail(response.status, action, await response.text());
      byId("failed").hidden = true;
      if (response.headers.has("HX-Redirect")) return void location.assign(response.headers.get("HX-Redirect"));
      return await response.text();
    } catch {
      return fail(0, action);
    } finally {
      isSending = false;
    }
  }

  function redraw(page) {
    const form = new DOMParser().parseFromString(page, "text/html").querySelector("form[data-desk]");
    htmx.trigger(deskForm(), "htmx:abort");
    deskForm().replaceWith(form);
    htmx.process(form);
    revealed = null;
    revealPlan();
    isBehind = false;
  }

  async function act(action) {
    if (isSending) return void (waiting = action);
    if (isBehind && action !== "open") {
      waiting = action;
      return deskForm().requestSubmit();
    }
    const editsBefore = edits;
    const page = await post(action);
    if (!page) return;
    if (action === "open" || !liveForm()) {
      redraw(page);
      const isRefused = document.querySelector("#message .refused");
      if (action === "open") (isRefused ? byId("id_code") : byId("id_q")).focus();
      if (action === "open") keepDraft();
    } else {
      showSaved(page, edits === editsBefore);
    }
    if (action !== "open") focusProblem();
    resume();
  }

  function showSaved(page, isCurrent) {
    const answer = new DOMParser().parseFromString(page, "text/html");
    if (!isCurrent) {
      // Redrawing would undo what was edited meanwhile.
      byId("message").replaceChildren(...answer.getElementById("message").childNodes);
      return deskForm().requestSubmit();
    }
    htmx.swap(deskForm(), page, { swapStyle: "none" });
    for (const control of answer.querySelectorAll("[aria-invalid]")) {
      byId(control.id)?.setAttribute("aria-invalid", control.getAttribute("aria-invalid"));
    }
    if (document.querySelector("#message .saved")) sessionStorage.removeItem(DRAFT);
    else keepDraft();
  }

  function focusProblem() {
    if (!document.querySelector("#message .refused")) return;
    const invalid = deskForm().querySelector("[aria-invalid=true]");
    if (invalid) invalid.focus();
    else if (openGroup()) focusGroup();
  }

  function resume() {
    const action = waiting;
    waiting = null;
    // Figures that have only just changed are not saved unseen.
    if (action && !document.querySelector("#message .changed:not([data-seen])")) act(action);
    document.querySelector("#message .changed")?.setAttribute("data-seen", "");
  }

  document.addEventListener("input", ({ target }) => {
    if (!target.closest("form[data-desk][data-live]")) return;
    edits += 1;
    isBehind = true;
    document.querySelector("#message :is(.saved, .opened)")?.remove();
    keepDraft();
  });

  document.addEventListener("htmx:configRequest", ({ detail }) => {
    const token = renewToken();
    if (token && detail.verb === "post") detail.parameters.csrfmiddlewaretoken = token;
  });

  document.addEventListener("htmx:afterRequest", ({ detail }) => {
    if (!detail.successful || detail.requestConfig.elt !== deskForm()) return;
    isBehind = false;
    revealPlan();
    if (sessionStorage.getItem(DRAFT)) keepDraft();
    resume();
  });

  for (const name of ["htmx:sendError", "htmx:responseError", "htmx:timeout"]) {
    document.addEventListener(name, ({ detail }) => fail(detail.xhr.status, waiting ?? failed, detail.xhr.responseText));
  }

  document.addEventListener("submit", ({ target }) => {
    renewToken();
    if (target.id === "sign-out") sessionStorage.removeItem(DRAFT);
  });

  // The draft outlasts a reload. It stays in this tab, until a save, a new call or signing out.

  function keepDraft() {
    const form = deskForm();
    sessionStorage.setItem(DRAFT, JSON.stringify({ user: form.dataset.desk, opened: location.search, fields: [...new FormData(form)] }));
  }

  async function restoreDraft() {
    const draft = JSON.parse(sessionStorage.getItem(DRAFT));
    if (!draft || draft.user !== deskForm().dataset.desk) return;
    const page = await post("restore", draft.fields);
    if (page && !edits) redraw(page);
  }

  function startNewCall(event) {
    const hasDetails = ["id_name", "id_phone", "id_address", "id_note"].some((id) => byId(id).value);
    const wouldLose = sessionStorage.getItem(DRAFT) && (hasDetails || document.querySelector("[name=tick]:checked"));
    if (wouldLose && !confirm(byId("new-call").dataset.confirm)) event.preventDefault();
    else sessionStorage.removeItem(DRAFT);
  }

  // The checklist

  const openGroup = () => document.querySelector(".desk-group:enabled:has([name=tick]:not(:checked))");

  function focusGroup() {
    const group = openGroup() ?? document.querySelector(".desk-group");
    group?.querySelector("[data-tick-all]")?.focus({ preventScroll: true });
    group?.scrollIntoView();
  }

  function tickAll(button) {
    const boxes = [...button.closest(".desk-group").querySelectorAll("[name=tick]")];
    for (const box of boxes) box.checked = true;
    update(boxes[0]);
    if (openGroup()) focusGroup();
    else byId("id_name").focus();
  }

  document.addEventListener("click", (event) => {
    const control = event.target.closest("button, a");
    if (control?.name === "do") {
      event.preventDefault();
      if (!control.dataset.confirm || confirm(control.dataset.confirm)) act(control.value);
    } else if (control?.matches("[data-tick-all]")) {
      tickAll(control);
    } else if (control?.id === "new-call") {
      startNewCall(event);
    } else if (control?.id === "try-again") {
      const action = failed;
      failed = null;
      if (action === "restore") restoreDraft();
      else if (action) act(action);
      else if (liveForm()) liveForm().requestSubmit();
      else {
        byId("failed").hidden = true;
        byId("id_leave").form.requestSubmit();
      }
    }
  });

  // Keys

  const JUMPS = { Q: "id_postal_code", O: "id_payment", W: "id_q", A: "id_name" };

  function choosePlan(step) {
    const radios = [...document.querySelectorAll("#plan-list input:enabled")];
    const next = radios[radios.findIndex((radio) => radio.checked) + step];
    if (!next) return;
    next.checked = true;
    revealPlan();
    update(next);
  }

  let revealed = null;

  // Once for each choice, so that it does not undo a scroll by hand.
  function revealPlan() {
    const list = byId("plan-list");
    const radio = list?.querySelector(":checked");
    if (!radio || radio.id === revealed) return;
    revealed = radio.id;
    const top = radio.getBoundingClientRect().top - list.getBoundingClientRect().top;
    if (top < 8 || top > list.clientHeight - 32) list.scrollTop += top - list.clientHeight / 2;
  }

  function shortcut(letter) {
    if (letter === "C") return focusGroup(), true;
    const control = byId(JUMPS[letter]) ?? document.querySelector(`[data-shortcut="${letter}"]`);
    if (control?.matches("button, a")) return control.click(), true;
    control?.closest("details")?.setAttribute("open", "");
    control?.focus();
    control?.select?.();
    if (letter === "W" || letter === "X") control?.closest("section, form").scrollIntoView();
    return Boolean(control);
  }

  document.addEventListener("keydown", (event) => {
    // While an IME composes, every key is its own. Safari reports the confirming Enter only by its key code.
    if (event.isComposing || event.keyCode === 229 || event.ctrlKey || event.metaKey || !deskForm()) return;
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    // By position, since the character depends on the input mode.
    const letter = event.altKey && !event.shiftKey && !event.repeat && /^Key(.)$/.exec(event.code)?.[1];
    if (letter) {
      if (!shortcut(letter)) return;
    } else if (step && event.target.id === "id_q") {
      choosePlan(step);
    } else if (event.key === "Enter" && event.target.id === "id_code") {
      act("open");
    } else {
      return;
    }
    event.preventDefault();
  });

  if (liveForm()) {
    revealPlan();
    const isEmpty = !byId("id_kwh").value && !new FormData(liveForm()).get("shown");
    // A link opens its own comparison, but a reload of it brings back what was typed since.
    const isReload = performance.getEntriesByType("navigation")[0]?.type === "reload";
    const isResumed = isEmpty || (isReload && JSON.parse(sessionStorage.getItem(DRAFT))?.opened === location.search);
    (isResumed ? restoreDraft() : Promise.resolve()).then(() => edits || byId("id_postal_code").focus());
  }
}
