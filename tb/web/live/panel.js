// Shows the bench as the simulation reports it.

/**
 * From panel_state.cpp and live_panel.cpp.
 * @typedef {{name: string, chip: string, lines: number, inputs: number, glasses: Record<number, GlassDrawing>,
 *   faceplate: SvgTree | null, firmware: boolean, examples: string[], recording: boolean}} Setup
 * @typedef {{high: boolean, driven: string | null}} Pin `driven` is the voltage from outside.
 * @typedef {{picture: Picture, commons: number, keys: string[], ports: (number | null)[], pins: Record<string, Pin>,
 *   paused: boolean, speed: number, scripted: boolean, debugging: boolean, at: number, laggingSpeed: number,
 *   findings: {severity: string, text: string}[], verdict?: string}} State
 * @typedef {{notice?: string, uart?: string, transfer?: Transfer}} PanelEvent
 */

/** @type {Setup} */
const setup = JSON.parse(byId("data", HTMLScriptElement).text);
const tallestGlass = Object.values(setup.glasses).reduce((_, later) => later);
const glass = new GlassView(part("glass"), tallestGlass, setup.faceplate);
/** @type {Partial<State>} */
let shown = {};

/**
 * @param {Element} parent
 * @param {number} duty
 */
function addLamp(parent, duty) {
  const lamp = add(parent, "span");
  lamp.className = "lamp";
  lamp.style.setProperty("--glow", String(duty));
}

/** @param {(number | null)[]} ports */
function showPorts(ports) {
  part("ports").replaceChildren();
  ports.forEach((duty, port) => {
    if (duty === null) return;
    const label = add(part("ports"), "span");
    addLamp(label, duty);
    label.append(`P${port + 1} ${Math.round(duty * 100)}%`);
  });
}

/** @param {Record<string, Pin>} pins */
function showPins(pins) {
  for (const [name, { high, driven }] of Object.entries(pins)) {
    const label = document.getElementById(`pin-${name}`) ?? addSwitch(name);
    /** @type {HTMLElement} */ (label.firstChild).style.setProperty("--glow", high ? "1" : "0");
    const select = /** @type {HTMLSelectElement} */ (label.lastChild);
    select.value = driven === null ? "open" : high ? "high" : "low";
    select.title = driven ?? "";
  }
}

/** @param {string[]} held */
function showKeys(held) {
  for (const key of keyShapes()) key.setAttribute("aria-pressed", String(held.includes(key.dataset.key ?? "")));
}

/** @param {State["findings"]} findings */
function showFindings(findings) {
  part("findings").replaceChildren();
  for (const { severity, text } of findings) add(part("findings"), "li", text).className = severity;
  if (findings.length === 0) add(part("findings"), "li", "No rule has been broken.").className = "good";
}

/**
 * @param {string} word
 * @param {string} tone
 */
function showVerdict(word, tone) {
  part("verdict").textContent = word;
  part("verdict").className = tone;
}

/** @param {State} state */
function showState(state) {
  /** @param {keyof State} name */
  const changed = (name) => JSON.stringify(state[name]) !== JSON.stringify(shown[name]);
  if (changed("commons")) glass.redraw(setup.glasses[state.commons] ?? tallestGlass);
  if (changed("picture")) {
    glass.show(state.picture);
    part("caption").textContent = state.picture.caption.replaceAll("\uFFFD", "\u25AF");
  }
  if (changed("keys")) showKeys(state.keys);
  if (changed("ports")) showPorts(state.ports);
  if (changed("pins")) showPins(state.pins);
  if (changed("findings")) showFindings(state.findings);
  if (changed("speed")) byId("speed", HTMLSelectElement).value = String(state.speed);
  if (changed("paused")) part("pause").textContent = state.paused ? "Resume" : "Pause";
  if (state.verdict) showVerdict(state.verdict, state.verdict === "PASS" ? "good" : "error");
  else if (state.debugging) showVerdict("IN GDB", "note");
  else showVerdict(state.paused ? "PAUSED" : "LIVE", state.paused ? "note" : "good");
  const facts = [setup.chip, `${(state.at / 1e9).toFixed(1)} s`, setup.recording && "recording", state.scripted && "the scenario is running"];
  part("facts").textContent = facts.filter(Boolean).join(" · ");
  part("lag").textContent = state.laggingSpeed && !state.paused && !state.debugging ? `Cannot keep up: running at ${Number(state.laggingSpeed.toPrecision(2))}× real time` : "";
  shown = state;
}

/**
 * Keeps a list scrolled to its end, unless the user has scrolled back.
 * @param {HTMLElement} list
 * @param {() => void} grow
 */
function following(list, grow) {
  const wasAtEnd = list.scrollTop + list.clientHeight >= list.scrollHeight - 4;
  grow();
  if (wasAtEnd) list.scrollTop = list.scrollHeight;
}

/** @param {PanelEvent[]} events */
function showEvents(events) {
  const [uart, rows] = [part("uart"), part("transfers")];
  const text = events.map((event) => event.uart ?? "").join("");
  if (text) following(uart, () => (uart.textContent = (uart.textContent + text).slice(-20000)));
  following(part("transfer-list"), () => {
    for (const { transfer } of events) if (transfer) addTransferRow(rows, transfer, "span");
    while (rows.childElementCount > 300) rows.firstChild?.remove();
  });
  for (const { notice } of events) if (notice) part("notice").textContent = notice;
}

async function follow() {
  try {
    for (let version = 0; !shown.verdict; ) {
      /** @type {{version: number, state: State, events: PanelEvent[]}} */
      const news = await (await fetch(`state?${version}`)).json();
      version = news.version;
      if (news.state.picture) showState(news.state);
      showEvents(news.events);
    }
  } catch {
    showVerdict("ENDED", "note");
  }
  for (const control of document.querySelectorAll("button, input, select")) control.setAttribute("disabled", "");
}
