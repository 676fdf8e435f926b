// Picking the models on the ROC chart.

// As many as page.css has rules for `data-style`.
const LINE_STYLES = 10;

function leastUsedStyle(chart) {
  const uses = Array(LINE_STYLES).fill(0);
  for (const label of chart.querySelectorAll("label[data-style]")) {
    uses[Number(label.dataset.style)] += 1;
  }
  return uses.indexOf(Math.min(...uses));
}

function enablePicking(chart) {
  chart.addEventListener("change", (event) => {
    const box = event.target;
    const label = box.closest("label");
    const curve = chart.querySelector(`[data-line="${box.value}"]`);
    if (box.checked) {
      label.dataset.style = leastUsedStyle(chart);
      curve.dataset.style = label.dataset.style;
      // The last element is drawn on top.
      curve.parentNode.append(curve);
    } else {
      delete label.dataset.style;
      delete curve.dataset.style;
      chart.querySelector(".chance").after(curve);
    }
  });
}

document.querySelectorAll("#roc").forEach(enablePicking);
