using OxyPlot;

namespace Sim.Reports.Figures;

/// <summary>One image: a legend, and under it a grid of OxyPlot panels with their titles. Lengths are in pixels.</summary>
internal sealed class Canvas(int width, OxySize panelSize, IEnumerable<LineLook> lines)
{
    private const double BottomMargin = 4;
    private const double TitleSize = 12;
    private const double TitleLineHeight = 15;

    private readonly Legend legend = new(width, lines);
    private readonly List<Placed> panels = [];

    public int Width { get; } = width;

    public double Height => legend.Height + (panels.Max(panel => panel.Row) + 1) * RowHeight + BottomMargin;

    private double TitlesHeight => panels.Max(panel => panel.Title.Count) * TitleLineHeight;

    private double RowHeight => TitlesHeight + panelSize.Height;

    private double PlotWidth => panelSize.Width - PlotStyle.LeftMargin - PlotStyle.RightMargin;

    public void Add(PlotModel panel, string title, int row, int column)
    {
        List<string> titleLines = new TextWidth().Wrap(PlotStyle.Literal(title), TitleSize, PlotWidth);
        panels.Add(new Placed(panel, titleLines, row, column));
    }

    public void Draw(IRenderContext context)
    {
        legend.Draw(context);
        foreach (Placed panel in panels)
        {
            double left = panel.Column * panelSize.Width;
            double top = legend.Height + panel.Row * RowHeight + TitlesHeight;
            IPlotModel model = panel.Model;
            model.Update(updateData: true);
            model.Render(context, new OxyRect(left, top, panelSize.Width, panelSize.Height));
            DrawTitle(context, panel.Title, new ScreenPoint(left + PlotStyle.LeftMargin + PlotWidth / 2, top));
        }
    }

    private static void DrawTitle(IRenderContext context, List<string> title, ScreenPoint foot)
    {
        foreach ((int index, string line) in title.Index())
        {
            var at = new ScreenPoint(foot.X, foot.Y - (title.Count - 1 - index) * TitleLineHeight);
            context.DrawText(
                at,
                line,
                OxyColors.Black,
                PlotStyle.Font,
                TitleSize,
                FontWeights.Normal,
                rotation: 0,
                HorizontalAlignment.Center,
                VerticalAlignment.Bottom
            );
        }
    }

    private sealed record Placed(PlotModel Model, List<string> Title, int Row, int Column);
}
