using Aftershock.Host.Settings;
using Aftershock.Ingest.Layers;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Clusters;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Evaluation;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Operational.Fitting;

namespace Aftershock.Benchmarks;

/// <summary>What the cluster background gains over kernels alone, in the models that the monitor fits to short histories.</summary>
internal static class BackgroundBenchmark
{
    private const int FirstYear = 2000;
    private const int TestYears = 2;

    private static readonly int[] HistoryYears = [1, 2, 5, 10];

    public static Task RunAsync()
    {
        var events = Synthetic.ReadUsgsCsv(Needs.IndonesiaCatalog);
        Covariate[] layers = [ReadLayer("faults"), ReadLayer("trenches")];
        Report("Operational, 2006-2015", Compare(events, layers, [2006, 2008, 2010, 2012, 2014], ModelKind.Operational));
        Report("Operational, 2016-2021", Compare(events, layers, [2016, 2018, 2020], ModelKind.Operational));
        Report("Classic, 2016-2021", Compare(events, layers, [2016, 2018, 2020], ModelKind.Classic));
        return Task.CompletedTask;
    }

    private static Covariate ReadLayer(string name) => new(name, LayerFile.Read(Needs.Shared($"data/layers/{name}.geojson")).Shapes);

    private static List<Comparison> Compare(List<Earthquake> all, Covariate[] layers, int[] testStarts, ModelKind kind)
    {
        var comparisons = new List<Comparison>();
        foreach (var (region, start, years) in from r in Regions.Indonesia from s in testStarts from y in HistoryYears select (r, s, y))
        {
            var history = new TimeWindow(NewYear(start - years), NewYear(start));
            var whole = history with { To = NewYear(start + TestYears) };
            var events = all.FindAll(quake => whole.Contains(quake.Time));
            var own = events.FindAll(quake => region.Contains(quake.Epicentre));
            var data = new EtasData(region, ModelledRange.Default, [history], own);
            if (start - years < FirstYear || data.Targets.Count < ClusterBackground.MinEvents)
            {
                continue;
            }

            var trial = new Trial(data, events, whole.To);
            var refit = new Refit { Surroundings = kind == ModelKind.Operational ? events : null, Threads = 1 };
            var kernels = Score(trial, refit.Run(data).Model);
            var withTrend = refit with { Background = new BackgroundChoice(BackgroundKind.Cluster, layers) };
            var cluster = Score(trial, withTrend.Run(data).Model);
            comparisons.Add(new Comparison(region, start, years, data.Targets.Count, cluster, kernels));
        }

        return comparisons;
    }

    /// <summary>Scores the model as it is stored, with its background on the grid, at a level that follows the times.</summary>
    private static Score Score(Trial trial, RegionModel model)
    {
        var grid = new RegionGrid(trial.Region, 0);
        var cells = grid.Cells;
        var perDay = Enumerable.Range(0, cells.Count)
            .Sum(i => grid.Shares[i] * cells.CellAreaKm2(i / cells.Columns) * model.Background.RateAt(cells.Centre(i)));
        var frozen = new FrozenModel(model, null, perDay, () => model.Background.RateAt) { Level = new BackgroundLevel(perDay) };
        return trial.Score(model.Kind, frozen);
    }

    private static void Report(string title, List<Comparison> comparisons)
    {
        foreach (var group in comparisons.GroupBy(x => x.HistoryYears).OrderBy(x => x.Key))
        {
            Measure.Report($"{title}, history of {group.Key} y", Describe([.. group]));
        }

        int[] edges = [ClusterBackground.MinEvents, 30, Refit.LeastEvents, 500];
        foreach (var group in comparisons.GroupBy(x => edges.Last(edge => edge <= x.HistoryEvents)).OrderBy(x => x.Key))
        {
            Measure.Report($"{title}, from {group.Key} events of history", Describe([.. group]));
        }
    }

    private static string Describe(List<Comparison> comparisons)
    {
        var gain = Gain.Of(Pool(x => x.Cluster), Pool(x => x.Kernels));
        return $"{gain.NatsPerEvent:F3} ({gain.Low:F3} to {gain.High:F3}), {comparisons.Count} fits";

        // Fits that are scored on the same earthquakes are one piece of evidence.
        Score Pool(Func<Comparison, Score> pick)
        {
            var blocks = comparisons.GroupBy(x => (x.Region, x.TestStart), pick)
                .Select(scores => (Events: scores.Sum(x => x.Events), LogLikelihood: scores.Sum(x => x.LogLikelihood)))
                .ToArray();
            return pick(comparisons[0]) with
            {
                Events = blocks.Sum(x => x.Events),
                LogLikelihood = blocks.Sum(x => x.LogLikelihood),
                Blocks = blocks,
            };
        }
    }

    private static DateTimeOffset NewYear(int year) => new(year, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private sealed record Comparison(Region Region, int TestStart, int HistoryYears, int HistoryEvents, Score Cluster, Score Kernels);
}
