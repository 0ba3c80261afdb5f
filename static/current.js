// Keeps the journey's search, messages and cost of leaving up to date. No box that is typed in is ever replaced.
(() => {
  const form = document.getElementById("journey");
  // What the server last sent for each region: the page's own copy changes when a fold is opened.
  const sent = new Map([...form.querySelectorAll("[data-live]")].map((region) => [region, region.innerHTML]));
  let timer, request;

  const answers = () => new URLSearchParams(new FormData(form));

  function show(page) {
    const typing = document.activeElement;
    for (const [region, shown] of sent) {
      const fresh = page.getElementById(region.id);
      const box = document.getElementById(region.id.replace("error-", "id_"));
      // A half-typed month is no fault yet.
      const isEarly = box === typing && box.type === "text" && !shown.trim();
      if (!fresh || fresh.innerHTML === shown || isEarly) continue;
      region.innerHTML = fresh.innerHTML;
      sent.set(region, fresh.innerHTML);
      if (box !== region) box?.setAttribute("aria-invalid", Boolean(fresh.textContent.trim()));
    }
    const kinds = page.getElementById("id_contract");
    const values = (list) => [...list.options].map((option) => option.value).join();
    if (values(kinds) !== values(form.elements.contract)) form.elements.contract.innerHTML = kinds.innerHTML;
  }

  function keepAnswers() {
    history.replaceState(null, "", `?${answers()}`);
    for (const link of document.querySelectorAll("a[hreflang]")) link.search = `${answers()}&lang=${link.hreflang}`;
  }

  async function update() {
    request = new AbortController();
    keepAnswers();
    try {
      const response = await fetch(`?${answers()}&do=live`, { signal: request.signal });
      if (!response.ok) throw new Error(response.statusText);
      show(new DOMParser().parseFromString(await response.text(), "text/html"));
      keepAnswers();
      form.classList.add("live");
    } catch (error) {
      if (error.name === "AbortError") return;
      // The cost on show may be for other answers now. The buttons that ask by hand come back.
      const cost = document.getElementById("cost-of-leaving");
      cost.innerHTML = "";
      sent.set(cost, "");
      form.classList.remove("live");
    }
  }

  function cancel() {
    clearTimeout(timer);
    request?.abort();
  }

  function updateSoon() {
    cancel();
    timer = setTimeout(update, 250);
  }

  form.classList.add("live");
  form.addEventListener("input", updateSoon);
  form.addEventListener("change", updateSoon);
  form.addEventListener("submit", () => {
    cancel();
    keepAnswers();
  });
})();
