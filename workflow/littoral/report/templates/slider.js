// Shows the run that the slider points at. All runs are in the page already.
const slider = document.getElementById("slider");
const range = slider.querySelector("input");
const places = [...slider.querySelectorAll("[data-place]")].map((p) => Number(p.dataset.place));
let frame = places.indexOf(Number(range.defaultValue));

// An arrow key moves the handle by one, which means the next run. Otherwise the nearest is meant.
function chosen() {
  const moved = range.valueAsNumber - places[frame];
  if (Math.abs(moved) === 1 && frame + moved in places) return frame + moved;
  const distances = places.map((place) => Math.abs(place - range.valueAsNumber));
  return distances.indexOf(Math.min(...distances));
}

function show() {
  frame = chosen();
  range.value = places[frame];
  for (const part of slider.querySelectorAll("[data-frame]")) {
    part.classList.toggle("shown", Number(part.dataset.frame) === frame);
  }
  const { setting, says } = slider.querySelector("p.shown").dataset;
  slider.querySelector("output").value = setting;
  range.setAttribute("aria-valuetext", `${setting}. ${says}`);
}

range.addEventListener("input", show);
// Going back restores the slider without an input event.
addEventListener("pageshow", show);
show();
range.disabled = false;
