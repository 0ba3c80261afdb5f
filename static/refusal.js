// What the server said when it refused a request, in the page's language. Empty where it was not our error page.
"use strict";

function refusalIn(html) {
  const page = new DOMParser().parseFromString(html, "text/html");
  const section = page.querySelector(`section[lang="${document.documentElement.lang}"]`);
  if (!section) return "";
  const [title, ...advice] = [...section.children].map((part) => part.textContent.trim());
  return title + (document.documentElement.lang === "ja" ? "。" : ". ") + advice.join(" ");
}
