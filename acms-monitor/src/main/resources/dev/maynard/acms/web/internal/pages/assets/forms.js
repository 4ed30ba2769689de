// Keyboard conveniences. Every page works without them.
"use strict";

document.documentElement.classList.add("script");

const DOUBLE_PRESS_MILLIS = 700;
const shownAt = performance.now();
const lines = [...document.querySelectorAll("[data-number]")];
const choice = document.getElementById("choice");
let typed = document.querySelector("form.task .problems") !== null;

document.addEventListener("input", (event) => {
  if (event.target === choice) {
    lines.forEach((line) => line.classList.toggle("chosen", line.dataset.number === choice.value.trim()));
  } else {
    typed = true;
  }
});

document.addEventListener("keydown", (event) => {
  if (event.altKey || event.ctrlKey || event.metaKey || event.isComposing || event.defaultPrevented) return;
  if (event.key === "Escape") goBack(event);
  else if (lines.length > 0) steerMenu(event);
  else if (event.key === "Enter") send(event);
});

// A stray Escape must not lose what was typed, so there the first one only moves to the way out.
function goBack(event) {
  const way = document.querySelector("[data-escape]");
  if (!way || event.repeat) return;
  event.preventDefault();
  if (typed && document.activeElement !== way) way.focus();
  else way.click();
}

function steerMenu(event) {
  const at = lines.indexOf(document.activeElement);
  if (event.key === "ArrowDown" || event.key === "ArrowUp") {
    event.preventDefault();
    const next = event.key === "ArrowDown" ? at + 1 : Math.max(at, 0) - 1;
    lines[(next + lines.length) % lines.length].focus();
  } else if (/^[0-9]$/.test(event.key) && choice && document.activeElement !== choice) {
    choice.value = "";
    choice.focus();
  }
}

// A held or doubled Enter would leave a result unseen, and its user would enter the task again. And browsers differ on
// whether Enter in a select sends its form.
function send(event) {
  if (event.target.matches("textarea")) return;
  if (event.repeat || (document.querySelector(".done") && event.timeStamp - shownAt < DOUBLE_PRESS_MILLIS)) {
    event.preventDefault();
  } else if (event.target.matches("form.task select")) {
    event.preventDefault();
    event.target.form.requestSubmit();
  }
}

// The server runs a form once however often it comes, but a second sign-on would carry the first one's spent token.
let sentAt = -Infinity;
document.addEventListener("submit", (event) => {
  if (event.timeStamp - sentAt < DOUBLE_PRESS_MILLIS) event.preventDefault();
  else sentAt = event.timeStamp;
});

document.querySelector("input[aria-invalid][autofocus]")?.select();

// A page that Back restores from memory holds a spent key, and may belong to a user who has signed off.
window.addEventListener("pageshow", (event) => {
  if (event.persisted) location.reload();
});
