// Sends usage files as soon as they are chosen, with progress, and waits for as long as the server takes.
"use strict";

{
  const part = (id) => document.getElementById(id);
  // The reading day cuts readings into bills, and the contract says what usage is plausible.
  const conditions = () => {
    const query = new URLSearchParams(location.search);
    return ["reading_day", "area", "contract", "size"].map((name) => query.get(name)).join();
  };
  let request = null;
  let sentFor = null;
  let isBehind = false;
  let choices = {};

  function send() {
    // The server finishes what it has begun, so a second request would only be told to wait.
    isBehind = Boolean(request);
    if (isBehind || !part("id_file").files.length) return;
    const body = new FormData();
    body.set("query", location.search.slice(1));
    for (const [name, value] of Object.entries(choices)) body.set(name, value);
    for (const file of part("id_file").files) body.append("file", file);
    sentFor = conditions();
    request = new XMLHttpRequest();
    request.upload.onprogress = ({ loaded, total }) => showProgress(loaded / total);
    request.upload.onload = () => showProgress(1);
    request.onload = request.onerror = ({ target }) => isBehind || show(target.responseText);
    request.onloadend = finish;
    request.open("POST", part("upload").dataset.url);
    request.setRequestHeader("HX-Request", "true");
    showProgress(0);
    request.send(body);
  }

  function finish() {
    request = null;
    part("upload-progress").hidden = true;
    part("uploaded").removeAttribute("aria-busy");
    if (isBehind) send();
  }

  function showProgress(share) {
    const isSent = !(share < 1);
    const bar = part("upload-progress").querySelector("progress");
    if (isSent) bar.removeAttribute("value");
    else bar.value = share;
    part("upload-percent").textContent = `${Math.floor(share * 100)}%`;
    part("upload-sending").hidden = isSent;
    part("upload-reading").hidden = !isSent;
    part("upload-progress").hidden = false;
    part("uploaded").setAttribute("aria-busy", "true");
  }

  function show(html) {
    const focused = part("uploaded").contains(document.activeElement) && document.activeElement.id;
    const answer = new DOMParser().parseFromString(html, "text/html").querySelector(".uploaded");
    part("uploaded").replaceChildren(answer ?? failure(refusalIn(html)));
    if (focused) part(focused)?.focus();
  }

  function failure(words) {
    const message = part("upload-failed").content.cloneNode(true);
    if (words) message.querySelector(".error").textContent = words;
    return message;
  }

  function cancel() {
    isBehind = false;
    request?.abort();
    choices = {};
    part("uploaded").replaceChildren();
  }

  // The usage that was read joins the form as it is now, not as it was when the files were chosen.
  function bringUpToDate(link) {
    const query = new URLSearchParams(location.search);
    const read = new URLSearchParams(link.search);
    for (const name of link.dataset.replaces.split(" ")) {
      if (read.has(name)) query.set(name, read.get(name));
      else query.delete(name);
    }
    link.search = String(query).replaceAll("%2C", ",").replaceAll("%3A", ":");
  }

  if (part("upload")) {
    part("upload-progress-template").replaceWith(part("upload-progress-template").content);
    // Out of the form around it, so that an edit does not send the files again and a file is not an edit.
    part("id_file").setAttribute("form", "upload");
    part("upload").addEventListener("input", (event) => event.stopPropagation());

    part("upload").addEventListener("change", ({ target }) => {
      if (target.id === "id_file") cancel();
      else choices[target.name] = target.value;
      send();
    });

    part("upload").addEventListener("click", ({ target }) => {
      if (target.dataset.replaces) bringUpToDate(target);
      if ("uploadAgain" in target.dataset) send();
      if (target.id === "upload-cancel") {
        cancel();
        part("id_file").value = "";
        part("id_file").focus();
      }
    });

    document.addEventListener("htmx:afterRequest", () => {
      if (sentFor !== null && sentFor !== conditions()) send();
    });
  }
}
