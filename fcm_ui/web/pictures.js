// Streamlit keeps Plotly to itself, so these press the chart's own camera button.
export default function ({ data, parentElement }) {
  for (const button of parentElement.querySelectorAll("button")) {
    button.title = `Save “${data.title}” as ${button.textContent}`;
    button.onclick = () => {
      const plot = document.querySelector(`.st-key-chart-${data.chart} .js-plotly-plot`);
      const format = button.textContent.toLowerCase();
      plot._context.toImageButtonOptions = {
        format,
        filename: data.chart,
        scale: format === "png" ? 2 : 1,
      };
      plot.querySelector('.modebar-btn[data-title^="Download"]').click();
    };
  }
}
