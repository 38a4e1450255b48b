// Draws the explorers from the JSON that solarlib.book.explorers puts in the page.
(() => {
  const BLUE = "#2b8fd0", ORANGE = "#E69F00", GREY = "#8a8a8a";

  function add(parent, tag, attributes = {}, text = "") {
    const drawn = tag === "svg" || parent instanceof SVGElement;
    const node = drawn
      ? document.createElementNS("http://www.w3.org/2000/svg", tag)
      : document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
    node.textContent = text;
    return parent.appendChild(node);
  }

  function slider(controls, name, min, max, step, value) {
    const label = add(controls, "label", {}, `${name} `);
    return add(label, "input", { type: "range", min, max, step, value, "aria-label": name });
  }

  function menu(controls, name, choices, chosen = 0) {
    const select = add(add(controls, "label", {}, `${name} `), "select", { "aria-label": name });
    choices.forEach((choice) => add(select, "option", {}, choice));
    select.selectedIndex = chosen;
    return select;
  }

  // The axes are drawn at the width of the page, so that the text keeps its size on a phone.
  function chart(holder, { xTicks, yTicks, xLabel, yLabel, height = 250, yText = String }) {
    const width = Math.max(holder.clientWidth, 260), left = 54, bottom = height - 40;
    const svg = add(holder, "svg", { width, height, role: "img", "aria-label": `${yLabel} by ${xLabel}` });
    const scale = (ticks, from, to) => (v) =>
      from + ((v - ticks[0]) / (ticks.at(-1) - ticks[0])) * (to - from);
    const x = scale(xTicks, left, width - 14), free = scale(yTicks, bottom, 10);
    const y = (v) => Math.min(bottom, Math.max(4, free(v)));
    const text = (words, at, anchor = "middle") =>
      add(svg, "text", { ...at, "text-anchor": anchor, fill: "currentColor" }, words);
    xTicks.forEach((v) => text(v, { x: x(v), y: bottom + 16 }));
    yTicks.forEach((v) => {
      add(svg, "path", { d: `M${left} ${y(v)}H${width - 14}`, stroke: GREY, opacity: 0.3 });
      text(yText(v), { x: left - 5, y: y(v) + 4 }, "end");
    });
    text(xLabel, { x: (left + width) / 2, y: height - 5 });
    text(yLabel, { transform: `translate(12 ${bottom / 2}) rotate(-90)` });
    const line = (points, stroke, thickness = 2) =>
      add(svg, "polyline", {
        points: points.map(([a, b]) => `${x(a).toFixed(1)},${y(b).toFixed(1)}`).join(" "),
        fill: "none", stroke, "stroke-width": thickness,
      });
    const box = (x0, x1, y0, y1) => ({ x: x(x0), y: y(y1), width: x(x1) - x(x0), height: y(y0) - y(y1) });
    return { svg, line, box };
  }

  const sum = (values) => values.reduce((a, b) => a + b, 0);

  function beta(months, controls) {
    const month = menu(controls, "Month", months.map((m) => m.name), 5);
    const p = slider(controls, "p", 0.3, 8, 0.01, 2), q = slider(controls, "q", 0.3, 8, 0.01, 2);
    add(controls, "button", { type: "button" }, "Fit by moments").onclick = () => {
      ({ p: p.value, q: q.value } = months[month.selectedIndex]);
      p.dispatchEvent(new Event("input", { bubbles: true }));
    };
    return (holder) => {
      const { shares } = months[month.selectedIndex];
      const xs = Array.from({ length: 1000 }, (_, i) => (i + 0.5) / 1000);
      const shape = xs.map((v) => v ** (p.value - 1) * (1 - v) ** (q.value - 1));
      const total = sum(shape), density = shape.map((v) => (1000 * v) / total);
      const plot = chart(holder, {
        xTicks: [0, 0.25, 0.5, 0.75, 1], yTicks: [0, 1, 2, 3, 4],
        xLabel: "hourly clearness index", yLabel: "probability density",
      });
      shares.forEach((share, i) =>
        add(plot.svg, "rect", { ...plot.box(i / 10 + 0.003, i / 10 + 0.097, 0, 10 * share), fill: GREY, opacity: 0.5 }));
      plot.line(xs.map((v, i) => [v, density[i]]), BLUE);
      const misses = shares.map((share, i) => sum(density.slice(100 * i, 100 * i + 100)) / 1000 - share);
      const rmse = Math.sqrt(sum(misses.map((m) => m * m)) / 10);
      return `With p = ${p.value} and q = ${q.value}: RMSE ${rmse.toFixed(3)}, MBE ${Math.abs(sum(misses) / 10).toFixed(3)}.`;
    };
  }

  function mapPicture(nodes) {
    const stops = [[0, 0, 4], [87, 16, 110], [188, 55, 84], [249, 142, 9], [252, 255, 164]];
    const canvas = Object.assign(document.createElement("canvas"), { width: nodes.length, height: nodes[0].length });
    const pen = canvas.getContext("2d");
    nodes.forEach((logs, column) => logs.forEach((log, row) => {
      const at = Math.min(3.999, Math.max(0, ((log + 1.5) / 3) * 4)), low = Math.floor(at);
      pen.fillStyle = `rgb(${stops[low].map((c, i) => c + (at - low) * (stops[low + 1][i] - c))})`;
      pen.fillRect(column, canvas.height - 1 - row, 1, 1);
    }));
    return canvas.toDataURL();
  }

  function map({ changes, seasons }, controls) {
    const season = menu(controls, "Season", ["Feb to May", "May to Aug", "Aug to Nov", "Nov to Feb"], 1);
    const last = seasons[0].length - 1, node = slider(controls, "Time of day", 0, last, 1, last >> 1);
    const pictures = seasons.map(mapPicture), ticks = [-0.5, -0.25, 0, 0.25, 0.5];
    return (holder) => {
      const time = (2 * node.value) / last - 1, logs = seasons[season.selectedIndex][node.value];
      const whole = chart(holder, {
        xTicks: [-1, -0.5, 0, 0.5, 1], yTicks: ticks, xLabel: "normalised time (0 is noon)", yLabel: "change in one step",
      });
      add(whole.svg, "image", { ...whole.box(-1, 1, -0.5, 0.5), href: pictures[season.selectedIndex], preserveAspectRatio: "none" });
      whole.line([[time, -0.5], [time, 0.5]], "#56B4E9");
      chart(holder, {
        xTicks: ticks, yTicks: [-2, -1, 0, 1], yText: (v) => String(1 / 10 ** -v).slice(0, 4), height: 190,
        xLabel: "change in one step", yLabel: "probability density",
      }).line(changes.map((change, i) => [change, logs[i]]), BLUE);
      const calm = sum(logs.filter((_, i) => Math.abs(changes[i]) < 0.1).map((log) => 10 ** log)) * (changes[1] - changes[0]);
      return `At normalised time ${time.toFixed(2)}, ${Math.round(100 * Math.min(calm, 1))} % of the changes are between −0.1 and 0.1.`;
    };
  }

  function downscale({ steps, firstHour, days }, controls) {
    const day = menu(controls, "Day", days.map((d) => d.name), 1);
    const step = slider(controls, "Input step", 0, steps.length - 1, 1, steps.length - 1);
    const meanRamp = (ghi) => (sum(ghi.slice(1).map((v, i) => Math.abs(v - ghi[i]))) / ghi.length).toFixed(0);
    return (holder) => {
      const { measured, made } = days[day.selectedIndex], size = steps[step.value];
      const means = measured.map((_, i) => sum(measured.slice(i - (i % size), i - (i % size) + size)) / size);
      const timed = (ghi) => ghi.map((v, i) => [firstHour + i / 60, v]);
      for (const [name, ghi, colour] of [["measured", measured, BLUE], ["downscaled", made[step.value], ORANGE]]) {
        const plot = chart(holder, {
          xTicks: [4, 8, 12, 16, 20], yTicks: [0, 400, 800, 1200], height: 200,
          xLabel: "standard time (h)", yLabel: `${name} (W/m²)`,
        });
        plot.line(timed(ghi), colour, 1);
        plot.line(timed(means), "currentColor", 1);
      }
      return `The input is ${size}-minute averages. The mean absolute change from one minute to the next is ${meanRamp(measured)} W/m² in the measurements and ${meanRamp(made[step.value])} W/m² after downscaling.`;
    };
  }

  addEventListener("DOMContentLoaded", () => {
    for (const root of document.querySelectorAll(".explorer")) {
      const data = JSON.parse(root.querySelector("script").textContent);
      root.replaceChildren();
      const controls = add(root, "div", { class: "controls" }), holder = add(root, "div");
      const readout = add(root, "output"), draw = { beta, map, downscale }[root.dataset.kind](data, controls);
      const redraw = () => {
        holder.replaceChildren();
        readout.textContent = draw(holder);
      };
      controls.addEventListener("input", redraw);
      addEventListener("resize", redraw);
      redraw();
    }
  });
})();
