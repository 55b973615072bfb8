using BciPipeline.Reports.Charts;
using BciPipeline.Reports.Documents;
using BciPipeline.Stages.Evaluate.Summaries;

namespace BciPipeline.Stages.Evaluate.Sections;

/// <summary>The score against the number of labelled trials, as in figure 6 of Wu et al. (2020).</summary>
internal static class CalibrationSection
{
    private const int MostWithBands = 4;
    private const int MostInOnePanel = 6;
    private const int MostInAPanelOfSeveral = 12;

    public static IEnumerable<Block> Blocks(RankingView view)
    {
        var methods = view.InOrder.FindAll(standing => standing.Scores.Budgets.Length > 1);
        if (methods.Count == 0)
        {
            return [];
        }

        var (budgets, groups, banded) = (BudgetAxis(methods), Split(view, methods), methods.Count <= MostWithBands);
        var axis = banded ? view.Axis : view.Axis.Holding(methods.SelectMany(standing => standing.Scores.ByBudget()));
        var (code, columns) = (groups[0].Title == "" ? null : LineCode.Of(view), groups.Count is 2 or 4 ? 2 : 3);
        var panels = groups.Select((group, place) => new XyChart(
            budgets,
            place % columns == 0 ? axis : axis with { Title = "" },
            [.. group.Methods.Select(each => code?.Apply(Curve(each, banded), each) ?? Curve(each, banded))])
        {
            Title = group.Title,
            Width = groups.Count == 1 ? 680 : Panels.PageWidth / columns,
            Height = 360,
            HasLegend = code is null,
        });
        var caption = $"Mean {view.Format.Metric} over subjects as more of the new user's trials are labelled."
            + (banded ? " Bands are 95% confidence intervals." : "")
            + (code is null ? "" : $" Colour and marker show {code.Colours.Key}, and the line's pattern {code.Dashes.Key}.");
        var leaders = groups.Count == 1 ? methods : groups.ConvertAll(group => group.Methods.MaxBy(each => each.Estimate.Mean)!);
        return
        [
            view.Figure("calibration", caption, new Panels([.. panels]) { Key = code?.Legend() }),
            BySubject(view, [.. methods.Where(each => each.IsBaseline).Union(leaders).Take(MostInOnePanel)]),
        ];
    }

    public static Chart Alone(RankingView view, Standing standing) =>
        new XyChart(BudgetAxis([standing]), view.Axis, [Curve(standing, banded: true)]);

    private static List<Group> Split(RankingView view, List<Standing> methods)
    {
        if (methods.Count <= MostInOnePanel || view.Study.Design.Factors is not [var first, ..])
        {
            return [new("", methods)];
        }

        var levels = methods.GroupBy(standing => view.Level(standing, first)).ToList();
        return levels.Count == methods.Count
            ? [.. methods.Chunk(MostInOnePanel).Select(some => new Group("", some))]
            : [.. levels.SelectMany(
                level => level.Chunk(MostInAPanelOfSeveral).Select(some => new Group($"{first.Key}: {level.Key}", some)))];
    }

    private static Series Curve(Standing standing, bool banded)
    {
        var curve = new Series(standing.Label, Budgets(standing), standing.Scores.ByBudget());
        var estimates = banded ? Array.ConvertAll(standing.Scores.Values, MethodScores.Estimate) : null;
        return estimates is null
            ? curve
            : curve with { Band = (Array.ConvertAll(estimates, each => each.Low), Array.ConvertAll(estimates, each => each.High)) };
    }

    private static Folded BySubject(RankingView view, List<Standing> methods)
    {
        var budgets = BudgetAxis(methods) with { Title = "" };
        var axis = view.Axis.Holding(methods.SelectMany(standing => standing.Scores.Values.SelectMany(values => values)));
        axis = axis with { Title = "", Guides = [.. axis.Guides.Select(guide => guide with { Label = "" })] };
        List<Series> Lines(int subject) => methods.ConvertAll(
            each => new Series(each.Label, Budgets(each), Array.ConvertAll(each.Scores.Values, values => values[subject])));
        var panels = view.Study.Summary.Subjects.Select((name, subject) =>
            new XyChart(budgets, axis, Lines(subject)) { Title = name, Width = Panels.PageWidth / 5, Height = 160, HasLegend = false });
        var caption = $"Each subject's {view.Axis.Title} against the number of labelled trials, for the leading methods.";
        return new(
            "Curves of each subject",
            [view.Figure("calibration-by-subject", caption, new Panels([.. panels]) { Key = new Legend(Lines(0)) })]);
    }

    private static double[] Budgets(Standing standing) => Array.ConvertAll(standing.Scores.Budgets, budget => (double)budget);

    private static Axis BudgetAxis(IEnumerable<Standing> methods)
    {
        var budgets = methods.SelectMany(Budgets).ToArray();
        Array.Sort(budgets);
        var ticks = budgets.Distinct().ToArray();
        return new("labelled trials") { Minimum = budgets[0], Maximum = budgets[^1], Ticks = ticks.Length <= 7 ? ticks : null };
    }

    private sealed record Group(string Title, IReadOnlyList<Standing> Methods);

    /// <summary>
    /// In a grid of three factors, the panel is the first, the colour the second and the line pattern the third.
    /// </summary>
    private sealed record LineCode(RankingView View, Factor Colours, Factor Dashes)
    {
        public static LineCode? Of(RankingView view) =>
            view.Study.Design.Factors is [_, { Levels.Count: <= Series.Ink } second, { Levels.Count: <= 4 } third]
                ? new(view, second, third)
                : null;

        public Series Apply(Series curve, Standing standing) =>
            curve with { Colour = Place(standing, Colours), Dash = Place(standing, Dashes) };

        public Legend Legend() => new(
        [
            .. Colours.Levels.Select((level, i) => new Series(level, [], []) { Colour = i, Dash = 0 }),
            .. Dashes.Levels.Select(
                (level, i) => new Series(level, [], []) { Colour = Series.Ink, Dash = i, Marks = Marks.LineAlone }),
        ]);

        private int Place(Standing standing, Factor factor) =>
            factor.Levels.TakeWhile(level => level != View.Level(standing, factor)).Count();
    }
}
