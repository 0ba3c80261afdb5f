// The sales desk's keys, and where the focus goes. desk-sending.js talks to the server.
"use strict";

document.documentElement.classList.add("script");

{
  const { form, part } = desk;
  const edited = (control) => control.dispatchEvent(new Event("input", { bubbles: true }));

  function goTo(control) {
    control.closest("details")?.setAttribute("open", "");
    control.focus();
    control.select?.();
  }

  // The script. A page is ticked only once both its top and its foot have been in view.

  // Enter rests this long on a page that it has just turned to, so that a double tap cannot tick it unread.
  const REST_MS = 500;
  let seen = { words: null };
  let rest = null;

  function restOnPage() {
    clearTimeout(rest);
    part("read")?.setAttribute("aria-disabled", "true");
    rest = setTimeout(() => {
      rest = null;
      part("read")?.removeAttribute("aria-disabled");
    }, REST_MS);
  }

  function look() {
    const words = part("leaf")?.querySelector(".desk-script");
    if (!words) return;
    if (seen.words !== words.textContent) seen = { words: words.textContent };
    const { top, bottom } = words.getBoundingClientRect();
    const floor = Math.min(innerHeight, document.querySelector(".desk-bar").getBoundingClientRect().top);
    seen.top ||= top >= 0 && top < floor;
    seen.foot ||= seen.top && bottom > 0 && bottom <= floor;
    seen.now = top < floor && bottom > 0;
  }

  function showPage() {
    part("script")?.scrollIntoView();
    (part("read") ?? part("back") ?? part("whole-script")?.firstElementChild)?.focus({ preventScroll: true });
    requestAnimationFrame(look);
  }

  function read() {
    // A press that comes before the page does is not kept: it would tick words that nobody has seen.
    if (desk.isBusy() || rest) return;
    if (seen.now && seen.foot) desk.act("read");
    else if (seen.now && seen.top) scrollBy(0, innerHeight / 2);
    else showPage();
    requestAnimationFrame(look);
  }

  addEventListener("scroll", look, { passive: true });

  // Plans

  function choose(list, step) {
    const radios = [...part(list).querySelectorAll("input")];
    const next = radios[radios.findIndex((radio) => radio.checked) + step];
    if (!next) return;
    next.checked = true;
    reveal(list);
    edited(next);
  }

  const revealed = new WeakMap();

  // Once for each choice, so that it does not undo a scroll by hand.
  function reveal(id) {
    const list = part(id);
    const radio = list?.querySelector(":checked");
    if (!radio || revealed.get(list) === radio.id) return;
    revealed.set(list, radio.id);
    const top = radio.getBoundingClientRect().top - list.getBoundingClientRect().top;
    if (top < 40 || top > list.clientHeight - 32) list.scrollTop += top - list.clientHeight / 2;
  }

  let wantsPrices = false;

  function quotePrices() {
    const [plan, slug] = [part("id_offer_plan"), new FormData(form()).get("pick")];
    // Whether the prices that are there are the chosen plan's is known only once that plan has arrived.
    wantsPrices = Boolean(plan.value) && desk.isBusy();
    if (wantsPrices) return;
    if (plan.value && plan.value !== slug) {
      for (const box of part("fold-offer").querySelectorAll("input, select")) box.value = "";
      edited(plan);
    }
    goTo(part("id_offer_basic"));
  }

  // After an answer

  const FOCUS_AFTER = { add: "id_contract", remove: "id_q", show: "id_q", restore: "id_postal_code", lift: "id_phone" };

  function focusProblem() {
    const invalid = form().querySelector("[aria-invalid=true]");
    if (invalid) goTo(invalid);
    else if (document.querySelector("#chosen .desk-message kbd")) quotePrices();
    else if (document.querySelector(".desk-steps .is-unread")) showPage();
  }

  document.addEventListener("desk:drawn", ({ detail }) => {
    const action = detail.split(":")[0];
    const isRefused = document.querySelector("#message .refused");
    reveal("plan-list");
    reveal("current-list");
    if (action === "read" && document.querySelector(".desk-steps .is-unread[aria-current]")) restOnPage();
    if (action === "open") goTo(part(isRefused ? "id_code" : "id_q"));
    else if (action in FOCUS_AFTER) goTo(part(FOCUS_AFTER[action]));
    else if (action === "read" && part("leaf").dataset.page === "read_back" && !part("id_name").value) goTo(part("id_name"));
    else if (action === "read" || action === "turn") showPage();
    else if (action !== "update" && isRefused) focusProblem();
    else if (action === "do_not_call" && document.querySelector("#message .changed")) goTo(part("id_phone"));
    else if (action === "apply") showPage();
    if (wantsPrices) quotePrices();
    requestAnimationFrame(look);
  });

  // Clicks and keys

  function startNewCall(event) {
    const hasDetails = ["id_name", "id_phone", "id_address", "id_note"].some((id) => part(id).value);
    const wouldLose = desk.draft() && (hasDetails || document.querySelector(".desk-steps .is-read"));
    if (wouldLose && !confirm(part("new-call").dataset.confirm)) event.preventDefault();
    else desk.dropDraft();
  }

  document.addEventListener("click", (event) => {
    const control = event.target.closest("button, a");
    if (control?.name === "do") {
      event.preventDefault();
      if (control.value === "read") read();
      else if (!control.dataset.confirm || confirm(control.dataset.confirm)) desk.act(control.value);
    } else if (control?.id === "new-call") startNewCall(event);
    else if (control?.id === "try-again") desk.tryAgain();
    else if (control?.id === "print") print();
  });

  // A size means nothing under another kind of contract. This runs before the edit is sent.
  document.addEventListener("input", ({ target }) => target.id === "id_contract" && (part("id_size").value = ""), true);

  const JUMPS = { Q: "id_postal_code", I: "id_current_q", O: "id_payment", W: "id_q", A: "id_name" };
  const LISTS = { id_q: "plan-list", id_current_q: "current-list" };

  function shortcut(key) {
    if (key === "C") return showPage(), true;
    if (key === "P" && part("fold-offer")) return quotePrices(), true;
    const control = part(JUMPS[key]) ?? document.querySelector(`[data-shortcut="${key}"]`);
    if (!control) return false;
    if (control.matches("button, a")) return control.click(), true;
    goTo(control);
    if ("WXA".includes(key)) control.closest("section").scrollIntoView();
    if (key === "I") part("fold-current").scrollIntoView({ block: "nearest" });
    if (key === "Q" || key === "I") part("contracts").scrollIntoView({ block: "nearest" });
    return true;
  }

  document.addEventListener("keydown", (event) => {
    // While an IME composes, every key is its own. Safari reports the confirming Enter only by its key code.
    if (event.isComposing || event.keyCode === 229 || event.ctrlKey || event.metaKey || !form()) return;
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    // By position, since the character depends on the input mode.
    const key = event.altKey && !event.shiftKey && !event.repeat && /^(?:Key|Digit)(.)$/.exec(event.code)?.[1];
    if (key) {
      if (!shortcut(key)) return;
    } else if (step && event.target.id in LISTS) choose(LISTS[event.target.id], step);
    else if (event.key === "Enter" && event.target.id === "id_code") desk.act("open");
    else if (!(event.repeat && event.target.id === "read")) return;
    event.preventDefault();
  });

  if (form()?.matches("[data-draft]")) {
    reveal("plan-list");
    // A link opens its own comparison, but a reload of it brings back what was typed since.
    const isReload = performance.getEntriesByType("navigation")[0]?.type === "reload";
    const isEmpty = !new FormData(form()).get("shown") && !new FormData(form()).get("follows");
    const draft = desk.draft();
    if (draft && (isEmpty || (isReload && draft.opened === location.search))) desk.restoreDraft();
    else part("id_postal_code").focus();
  }
  requestAnimationFrame(look);
}
