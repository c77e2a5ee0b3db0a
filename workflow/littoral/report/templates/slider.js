// Shows the run that the slider points at. All runs are in the page already.
const slider = document.getElementById("slider");
const range = slider.querySelector("input");

function show() {
  for (const part of slider.querySelectorAll("[data-frame]")) {
    part.classList.toggle("shown", part.dataset.frame === range.value);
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
