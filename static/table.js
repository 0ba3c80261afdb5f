// Opens a plan's line in place, and takes the tray to the plans side by side. It builds on site.js.
"use strict";

{
  const nameOf = (line) => line.querySelector(".name a");
  const openedUnder = (line) => (line.nextElementSibling?.matches(".opened") ? line.nextElementSibling : null);
  let opened = [];

  function announce() {
    for (const line of document.querySelectorAll("tr.line")) {
      nameOf(line).setAttribute("aria-expanded", Boolean(openedUnder(line)));
    }
  }

  function place(line, row) {
    row.firstChild.colSpan = line.cells.length;
    line.after(row);
    return fill(row, nameOf(line).href);
  }

  function open(line) {
    const row = Object.assign(document.createElement("tr"), { className: "opened" });
    row.insertCell().append(document.querySelector(".working").textContent);
    return place(line, row);
  }

  async function fill(row, address) {
    if (row.dataset.address === address) return;
    row.dataset.address = address;
    row.setAttribute("aria-busy", "true");
    const response = await fetch(address, { headers: { "HX-Request": "true" } }).catch(() => null);
    const html = await response?.text().catch(() => "");
    if (row.dataset.address !== address) return;
    if (!response?.ok || !html) {
      delete row.dataset.address;
      return showFailure(html);
    }
    redraw(row.firstChild, html);
    row.removeAttribute("aria-busy");
  }

  // What was unfolded stays so, and prices that are being typed stay in their boxes.
  function redraw(cell, html) {
    const unfolded = [...cell.querySelectorAll("details[id][open]")].map((details) => details.id);
    const typed = [...cell.querySelectorAll("input[type=text]")];
    const focus = cell.contains(document.activeElement) && focusPath();
    cell.innerHTML = html;
    for (const id of unfolded) if (byId(id)) byId(id).open = true;
    for (const { name, value } of typed) cell.querySelector("form").elements[name].value = value;
    restoreFocus(focus);
  }

  document.addEventListener("click", async (event) => {
    const link = isPlainClick(event) && event.target.closest("a[data-line]");
    if (!link) return;
    event.preventDefault();
    const line = link.closest("tr");
    const row = openedUnder(line);
    if (row && !link.dataset.line) row.remove();
    const filled = row || open(line);
    announce();
    await filled;
    const box = link.dataset.line && openedUnder(line)?.querySelector("[name=offer_basic]");
    if (!box) return;
    reveal(box);
    box.focus();
    box.scrollIntoView({ block: "center" });
  });

  document.addEventListener("redrawing", () => {
    opened = [...document.querySelectorAll("tr.opened")].map((row) => [row.previousElementSibling.id, row]);
  });

  document.addEventListener("redrawn", () => {
    for (const [id, row] of opened) if (byId(id)) place(byId(id), row);
    announce();
  });

  // From the ticks as they are now, even if their update is still under way.
  document.addEventListener("click", (event) => {
    const button = event.target.closest("#to-side-by-side");
    if (!button) return;
    event.preventDefault();
    location.assign(`${button.formAction}?${new URLSearchParams(new FormData(liveForm()))}`);
  });

  announce();
}
