const filters = document.getElementById("filters");
filters.addEventListener("submit", (event) => event.preventDefault());
filters.addEventListener("input", () => {
  const { paper, verdict, text } = Object.fromEntries(new FormData(filters));
  filters.closest("section").classList.toggle("filtered", Boolean(paper || verdict || text));
  for (const row of document.querySelectorAll("#scores tbody tr")) {
    row.hidden =
      (paper && row.dataset.paper !== paper) ||
      (verdict && row.dataset.verdict !== verdict) ||
      !row.textContent.toLowerCase().includes(text.toLowerCase());
  }
});
