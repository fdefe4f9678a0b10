using Aftershock.Benchmarks;

// Measures what docs/reference/performance.md states. Give the names of some benchmarks, or none for all.
Dictionary<string, Func<Task>> benchmarks = new()
{
    ["kernel"] = KernelBenchmark.RunAsync,
    ["fits"] = FitBenchmarks.WholeProcessAsync,
    ["scaling"] = FitBenchmarks.ScalingAsync,
    ["warm"] = FitBenchmarks.WarmRefitAsync,
    ["intervals"] = FitBenchmarks.IntervalsAsync,
    ["cluster"] = ClusterBenchmark.RunAsync,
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
        Measure.Report("Failing channels and 100 kills", await drill.RunAsync(kills: 100));
    },
};
if (args.Except(benchmarks.Keys).Any())
{
    Console.Error.WriteLine($"The benchmarks are: {string.Join(", ", benchmarks.Keys)}");
    return 2;
}

foreach (var name in args.Length > 0 ? args : [.. benchmarks.Keys])
{
    await benchmarks[name]();
}

return 0;
