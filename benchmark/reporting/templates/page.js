// Folding and sorting. The page is complete without any script.
"use strict";

document.documentElement.classList.add("has-script");

const folds = [...document.querySelectorAll("details")];

// page.css prints closed folds too, but older browsers do not know that rule.
let closedBeforePrinting = [];
window.addEventListener("beforeprint", () => {
  closedBeforePrinting = folds.filter((fold) => !fold.open);
  closedBeforePrinting.forEach((fold) => (fold.open = true));
});
window.addEventListener("afterprint", () => {
  closedBeforePrinting.forEach((fold) => (fold.open = false));
});

function enableOpenAll(button) {
  let areOpen = false;
  button.addEventListener("click", () => {
    areOpen = !areOpen;
    button.closest("section").querySelectorAll("details").forEach((fold) => (fold.open = areOpen));
    button.textContent = areOpen ? "Close all" : "Open all";
  });
}

// "1,234", "0.81 [0.70, 0.90]" and a p-value under 0.001 all give their first number.
function numberIn(text) {
  const number = parseFloat(text.replace(/[,<]/g, ""));
  return text.startsWith("<") ? number / 2 : number;
}

function sortRows(table, rows, heading) {
  const isNumeric = heading.classList.contains("number");
  const rises = heading.getAttribute("aria-sort") !== "ascending";
  const textOf = (row) => row.cells[heading.cellIndex].textContent;
  const compare = (a, b) => (isNumeric ? numberIn(a) - numberIn(b) : a.localeCompare(b));

  const filled = rows.filter((row) => textOf(row) !== "");
  const empty = rows.filter((row) => textOf(row) === "");
  filled.sort((a, b) => (rises ? 1 : -1) * compare(textOf(a), textOf(b)));
  table.tBodies[0].append(...filled, ...empty);

  table.querySelectorAll("th").forEach((other) => other.removeAttribute("aria-sort"));
  heading.setAttribute("aria-sort", rises ? "ascending" : "descending");
}

function enableSorting(table) {
  // Every sort starts from this order, so rows that are tied keep it.
  const rows = [...table.tBodies[0].rows];
  for (const heading of table.tHead.rows[0].cells) {
    const button = document.createElement("button");
    button.type = "button";
    button.textContent = heading.textContent;
    button.addEventListener("click", () => sortRows(table, rows, heading));
    heading.replaceChildren(button);
  }
}

document.querySelectorAll("#open-all").forEach(enableOpenAll);
document.querySelectorAll("table.sortable").forEach(enableSorting);
