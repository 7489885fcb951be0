"use strict";
const STEP_MILLISECONDS = 1200;
const frames = [...document.querySelectorAll(".frame")];
const ticks = [...document.querySelectorAll(".tick")];
const [back, play, next] = ["back", "play", "next"].map((id) => document.getElementById(id));
const last = frames.length - 1;
const loopFrom = document.body.dataset.loopFrom === "" ? null : Number(document.body.dataset.loopFrom);
let current = 0;
let timer = null;

function show(index) {
  current = Math.max(0, Math.min(last, index));
  frames.forEach((frame, i) => (frame.hidden = i !== current));
  ticks.forEach((tick, i) => (i === current ? tick.setAttribute("aria-current", "step") : tick.removeAttribute("aria-current")));
  back.disabled = current === 0;
  next.disabled = current === last && loopFrom === null;
}

function following() {
  return current === last && loopFrom !== null ? loopFrom : current + 1;
}

function pause() {
  clearInterval(timer);
  timer = null;
  play.textContent = "Play";
}

function togglePlay() {
  if (timer !== null) return pause();
  if (next.disabled) show(0);
  play.textContent = "Pause";
  timer = setInterval(() => {
    show(following());
    if (next.disabled) pause();
  }, STEP_MILLISECONDS);
}

function jump(index) {
  pause();
  show(index);
}

const keys = {
  ArrowLeft: () => jump(current - 1),
  ArrowRight: () => jump(following()),
  Home: () => jump(0),
  End: () => jump(last),
  " ": togglePlay,
};
back.onclick = keys.ArrowLeft;
next.onclick = keys.ArrowRight;
play.onclick = togglePlay;
ticks.forEach((tick, i) => (tick.onclick = () => jump(i)));
document.addEventListener("keydown", (event) => {
  if (event.altKey || event.ctrlKey || event.metaKey || !Object.hasOwn(keys, event.key)) return;
  event.preventDefault();
  keys[event.key]();
});
show(0);
