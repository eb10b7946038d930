// A letter that no font of this computer has would show as a box, so it is spelt in Latin letters.
// LATIN has each letter's spelling, and ALIKE tells apart the names that would be spelt the same.
function drawn(letter) {
  const pen = document.createElement("canvas").getContext("2d");
  pen.font = "20px system-ui, sans-serif";
  pen.fillText(letter, 4, 24);
  return pen.getImageData(0, 0, 32, 32).data.join();
}
const box = drawn("\u{10FFFD}");
const lacking = Object.keys(LATIN).filter((letter) => drawn(letter) === box);
if (lacking.length && drawn("A") !== box) {  // A browser may hide what was drawn, for privacy.
  const letters = new RegExp(`[${lacking.join("")}]`, "gu");
  const alike = ALIKE.filter(([name]) => name.match(letters));
  const marked = (text) => alike.reduce((made, [name, own]) => made.replaceAll(name, () => own), text);
  const spelt = (text) => marked(text).replace(letters, (letter) => LATIN[letter]);
  const texts = document.createTreeWalker(document.querySelector("main"), NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) texts.currentNode.data = spelt(texts.currentNode.data);
  for (const { dataset } of document.querySelectorAll("[data-name]")) dataset.name += ` ${spelt(dataset.name)}`;
  document.getElementById("spelt").hidden = false;
}
