// Fills the twelve boxes from cells copied in a spreadsheet. It builds on site.js.
"use strict";

const MONTH_LABEL = /^(?:(?:\d{4}|(?:令和|R)\d\d?)[-/.年] ?(\d\d?)(?:[-/.]\d\d?|月(?:分|\d\d?日)?)?|(\d\d?)月分?)$/;
const MONTH_NAMES = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");
const TOTAL_LABEL = /計|平均|total|sum|average/i;
const USAGE_LABEL = /kwh|使用量|電力量(?!料金)|usage/i;
const MONEY = /[円¥\\]|料金|金額|請求額/;

document.addEventListener("paste", (event) => {
  const box = /^kwh(?:_(\d+))?$/.exec(event.target.name ?? "");
  if (!box) return;
  const text = event.clipboardData.getData("text").normalize("NFKC").replace(/\r?\n$/, "");
  const rows = text.split(/\r?\n/).map((line) => line.split("\t").map(plain));
  if (rows.flat().length < 2) return;
  event.preventDefault();
  const months = pastedMonths(rows, Number(box[1] ?? 1));
  const complaint = byId("paste-failed");
  complaint.hidden = Boolean(months);
  if (!months) return complaint.scrollIntoView({ block: "nearest" });
  for (const [month, kwh] of months) byId(`id_kwh_${month}`).value = /\d/.test(kwh) ? kwh : "";
  if (!box[1] || months.size === 12) byId("id_kwh").value = "";
  reveal(byId("fold-year"));
  update(event.target);
});

document.addEventListener("input", ({ target }) => {
  if (target.name?.startsWith("kwh")) byId("paste-failed").hidden = true;
});

// Excel shows a month as Apr-26.
function plain(cell) {
  const name = /^([a-z]{3})[a-z]{0,6}\.?(?:[- ]\d{2,4})?$/i.exec(cell.trim())?.[1];
  const month = MONTH_NAMES.indexOf(name?.toLowerCase()) + 1;
  return month ? `${month}月` : cell.trim();
}

// Figures go to the months that label them, or else in order from the box that they were pasted into.
// Null where any reading would be a guess.
function pastedMonths(rows, first) {
  const columns = turned(rows);
  const filled = (lines) => lines.filter((line) => line.some(Boolean));
  const [across, down] = [filled(rows), filled(columns)];
  if (across.length > 1 && down.length > 1) return byLabel(across) ?? byLabel(down) ?? underHeading(across, first) ?? underHeading(down, first);
  const line = (across.length === 1 ? across : down)[0] ?? [];
  if (!line.some((cell) => MONTH_LABEL.test(cell))) return inOrder(line, first);
  const cells = line.filter((cell) => cell && !isHeading(cell));
  return byLabel(cells.flatMap((cell, at) => (at % 2 ? [] : [[cell, cells[at + 1] ?? ""]])));
}

const turned = (rows) => Array.from({ length: Math.max(...rows.map((row) => row.length)) }, (_, at) => rows.map((row) => row[at] ?? ""));
const isHeading = (cell) => cell && !/\d/.test(cell) && !/^([-―—−ー]+|#?n\/a|未検針|欠測|不明|なし)$/i.test(cell);

function inOrder(line, first) {
  // Words among the figures stand for a missing month, and keep its place.
  const start = line.findIndex((cell) => !isHeading(cell));
  const figures = start < 0 ? [] : line.slice(start, line.findLastIndex((cell) => !isHeading(cell)) + 1);
  if (!figures.length || figures.length > 12) return null;
  return new Map(figures.map((kwh, at) => [((first - 1 + at) % 12) + 1, kwh]));
}

// A row of figures under a title, or beside other figures, with nothing to name their months.
function underHeading(lines, first) {
  const dated = lines.flat().some((cell) => MONTH_LABEL.test(cell));
  const figures = lines.filter((line) => line.some((cell) => /^\d/.test(cell)));
  return !dated && figures.length === 1 ? inOrder(figures[0], first) : null;
}

// One record a month, each starting with its label.
function byLabel(lines) {
  const records = lines.filter(([label]) => monthOf(label) && !TOTAL_LABEL.test(label));
  const months = records.map(([label]) => monthOf(label));
  const steps = new Set(months.slice(1).map((month, at) => (month - months[at] + 12) % 12));
  const isRun = steps.size === 1 && (steps.has(1) || steps.has(11));
  // Bare numbers are months only where they run like months.
  if (!records.length || (!isRun && records.some(([label]) => !MONTH_LABEL.test(label)))) return null;
  const others = lines.filter((line) => !records.includes(line));
  if (others.some(([label]) => /^[\d,.]+$/.test(label))) return null;
  const column = usageColumn(records, others.filter(([label]) => !TOTAL_LABEL.test(label)));
  if (!column || (!isRun && new Set(months).size < months.length)) return null;
  // Of more than a year, the later month counts.
  const oldestFirst = steps.has(11) ? [...records].reverse() : records;
  return new Map(oldestFirst.map((record) => [monthOf(record[0]), record[column] ?? ""]));
}

function monthOf(label) {
  const found = MONTH_LABEL.exec(label);
  const month = Number(found ? (found[1] ?? found[2]) : /^\d\d?$/.test(label) && label);
  return month >= 1 && month <= 12 ? month : null;
}

function usageColumn(records, headers) {
  const says = (pattern, at) => [...headers, ...records].some((line) => pattern.test(line[at] ?? ""));
  const figures = turned(records).flatMap((cells, at) => (at && cells.some((cell) => /\d/.test(cell)) && !says(MONEY, at) ? [at] : []));
  const named = figures.filter((at) => says(USAGE_LABEL, at));
  const found = named.length ? named : figures;
  return found.length === 1 ? found[0] : null;
}
