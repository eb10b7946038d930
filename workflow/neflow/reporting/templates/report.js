// Sort a table by the column whose heading was pressed. Empty cells stay last.
document.addEventListener("click", (event) => {
  const heading = event.target.closest("th");
  if (!heading) return;
  const body = heading.closest("table").tBodies[0];
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of heading.parentNode.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const key = (row) => {
    const cell = row.cells[heading.cellIndex];
    const order = cell.dataset.order;
    return order ? Number(order.replace("inf", "Infinity")) : cell.textContent.trim();
  };
  const compare = (a, b) => {
    if (typeof a !== typeof b) return typeof a === "number" ? -1 : 1;
    return sign * (typeof a === "number" ? a - b || 0 : a.localeCompare(b, undefined, { numeric: true }));
  };
  body.append(...[...body.rows].sort((a, b) => compare(key(a), key(b))));
});

document.getElementById("find")?.addEventListener("input", (event) => {
  const wanted = event.target.value.trim().toLowerCase();
  for (const item of document.querySelectorAll("[data-name]")) {
    item.hidden = !item.dataset.name.toLowerCase().includes(wanted);
  }
});

// A link unfolds its target, and all that holds it.
function unfold(hash) {
  const target = document.getElementById(hash.slice(1));
  for (let part = target; part; part = part.parentElement) {
    if (part.tagName === "DETAILS") part.open = true;
  }
  target?.scrollIntoView();
}
document.addEventListener("click", (event) => unfold(event.target.closest("a")?.hash ?? ""));
unfold(location.hash);

// On paper, each population has a page. Its button prints that page alone.
let folded = [];
addEventListener("beforeprint", () => {
  folded = [...document.querySelectorAll(".population:not([open])")];
  for (const page of folded) page.open = true;
});
addEventListener("afterprint", () => {
  for (const page of folded) page.open = false;
  document.querySelector(".chosen")?.classList.remove("chosen");
  document.body.classList.remove("one-page");
});
for (const button of document.querySelectorAll("button.print")) {
  button.addEventListener("click", () => {
    button.closest(".population").classList.add("chosen");
    document.body.classList.add("one-page");
    print();
  });
}
