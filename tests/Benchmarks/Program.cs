using Aftershock.Benchmarks;

// Measures what docs/reference/performance.md states. Give the names of some benchmarks, or none for all.
// Numbers are the arguments of the benchmarks that take some: "kills 1000", or "bad-days DAYS FIRST-SEED".
var names = args.Where(argument => !int.TryParse(argument, out _)).ToList();
var numbers = args.Where(argument => !names.Contains(argument)).Select(int.Parse).ToList();
Dictionary<string, Func<Task>> benchmarks = new()
{
    ["kernel"] = KernelBenchmark.RunAsync,
    ["fits"] = FitBenchmarks.WholeProcessAsync,
    ["scaling"] = FitBenchmarks.ScalingAsync,
    ["warm"] = FitBenchmarks.WarmRefitAsync,
    ["intervals"] = FitBenchmarks.IntervalsAsync,
    ["cluster"] = ClusterBenchmark.RunAsync,
    ["background"] = BackgroundBenchmark.RunAsync,
    ["simulation"] = SimulationBenchmark.RunAsync,
    ["latency"] = LatencyBenchmark.RunAsync,
    ["viewers"] = LatencyBenchmark.WithViewersAsync,
    ["page"] = PageBenchmark.RunAsync,
    ["detection"] = DetectionBenchmark.RunAsync,
    ["sensors"] = SensorBenchmark.SteadyAsync,
    ["samples"] = LatencyBenchmark.InFloodAsync,
    ["nodes"] = async () =>
    {
        await using var drill = new ClusterDrill();
        Measure.Report("From a fault to the next alert's delivery, with every duty held", await drill.RunAsync());
    },
    ["restart"] = LongRunBenchmark.RunAsync,
    ["hazard"] = HazardBenchmark.RunAsync,
    ["import"] = IngestBenchmarks.ImportAsync,
    ["association"] = AssociationBenchmark.RunAsync,
    ["flood"] = IngestBenchmarks.FloodAsync,
    ["kills"] = async () =>
    {
        await using var drill = new DeliveryDrill();
        var kills = NumberOr(0, 100);
        Measure.Report($"Failing channels and {kills} kills", await drill.RunAsync(kills));
    },
    ["bad-days"] = () => BadDaysBenchmark.RunAsync(days: NumberOr(0, 10_000), firstSeed: NumberOr(1, 1)),
};
if (names.Except(benchmarks.Keys).Any())
{
    Console.Error.WriteLine($"The benchmarks are: {string.Join(", ", benchmarks.Keys)}");
    return 2;
}

foreach (var name in names.Count > 0 ? names : [.. benchmarks.Keys])
{
    await benchmarks[name]();
}

return Environment.ExitCode;

int NumberOr(int index, int fallback) => index < numbers.Count ? numbers[index] : fallback;
