// Moving a cut-off or the cost ratio. `ModelSteps` in page_parts.py describes each model's data.

const byId = (id) => document.getElementById(id);

// As the leaderboard's: for each firm, if a false alarm costs 1.
function expectedCost(model, missed, falseAlarms, costRatio) {
  const ofFailures = (costRatio * model.failure_rate * missed) / model.insolvent;
  const ofAlarms = ((1 - model.failure_rate) * falseAlarms) / model.solvent;
  return ofFailures + ofAlarms;
}

function cheapestStep(model, costRatio) {
  const costs = model.missed.map((missed, step) =>
    expectedCost(model, missed, model.false_alarms[step], costRatio),
  );
  return costs.indexOf(Math.min(...costs));
}

function errorText(count, total) {
  const written = (number) => number.toLocaleString("en-US", { maximumFractionDigits: 1 });
  const percent = ((100 * count) / total).toFixed(1);
  // On a narrow screen, the line breaks only before the bracket.
  return `${percent}% (${written(count)}\u00a0of\u00a0${written(total)})`;
}

// The first step calls no firm insolvent and the last every firm. The cut-offs lie between them.
function cutoffAt(model, step) {
  return model.cutoffs[step - 1];
}

function ruleText(model, step) {
  if (step === 0) return "No firm is called insolvent.";
  if (step > model.cutoffs.length) return "Every firm is called insolvent.";
  return `A firm is called insolvent if its ${model.rule} ${cutoffAt(model, step)}.`;
}

// Where a step lies in the chart, whose origin is at the top left.
function positionOf(model, step) {
  const alarms = model.insolvent - model.missed[step] + model.false_alarms[step];
  return {
    x: (100 * alarms) / (model.insolvent + model.solvent),
    "type-1": 100 - (100 * model.missed[step]) / model.insolvent,
    "type-2": 100 - (100 * model.false_alarms[step]) / model.solvent,
  };
}

function drawErrors(model, step) {
  const positions = model.missed.map((_, each) => positionOf(model, each));
  const picked = positions[step];
  for (const error of ["type-1", "type-2"]) {
    const points = positions.map((position) => `${position.x},${position[error]}`);
    byId(`${error}-line`).setAttribute("points", points.join(" "));
    byId(`${error}-dot`).setAttribute("cx", picked.x);
    byId(`${error}-dot`).setAttribute("cy", picked[error]);
  }
  byId("cutoff-line").setAttribute("d", `M${picked.x} 0V100`);
}

function enableCutoffChoice(data) {
  const models = JSON.parse(data.textContent);
  const modelList = byId("cutoff-model");
  const slider = byId("cutoff-step");
  const costField = byId("cost-ratio");
  const chosenModel = () => models[modelList.selectedIndex];
  const hasCostRatio = () => costField.valueAsNumber > 0;

  function fillColumn(column, cutoff, missed, falseAlarms) {
    const model = chosenModel();
    const cost = expectedCost(model, missed, falseAlarms, costField.valueAsNumber);
    byId(`${column}-cutoff`).textContent = cutoff;
    byId(`${column}-type-1`).textContent = errorText(missed, model.insolvent);
    byId(`${column}-type-2`).textContent = errorText(falseAlarms, model.solvent);
    byId(`${column}-cost`).textContent = hasCostRatio() ? cost.toFixed(3) : "";
  }

  function show() {
    const model = chosenModel();
    const step = slider.valueAsNumber;
    const rule = ruleText(model, step);
    const advice = hasCostRatio() ? "" : " For the costs, enter a number above 0.";
    byId("cutoff-rule").textContent = rule + advice;
    slider.setAttribute("aria-valuetext", rule);
    const cutoff = cutoffAt(model, step) ?? "none";
    fillColumn("picked", cutoff, model.missed[step], model.false_alarms[step]);
    fillColumn("own", model.own_cutoff, model.own_missed, model.own_false_alarms);
    drawErrors(model, step);
  }

  function showCheapest() {
    const model = chosenModel();
    slider.max = model.missed.length - 1;
    if (hasCostRatio()) slider.value = cheapestStep(model, costField.valueAsNumber);
    show();
  }

  slider.addEventListener("input", show);
  modelList.addEventListener("change", showCheapest);
  costField.addEventListener("input", showCheapest);
  showCheapest();
}

document.querySelectorAll("#cutoff-steps").forEach(enableCutoffChoice);
