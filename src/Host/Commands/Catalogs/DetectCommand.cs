using System.CommandLine;
using Aftershock.Host.Api;
using Aftershock.Host.Common;
using Aftershock.Ingest.Sensors;
using Aftershock.Models;

namespace Aftershock.Host.Commands;

internal sealed class DetectCommand : AftershockCommand
{
    private readonly Argument<string[]> _files;
    private readonly SettingCommandOptions _settings;

    public DetectCommand(Terminal terminal)
        : base("detect", "Run recorded sensor messages through the detector.", terminal)
    {
        _files = this.AddFilesArgument();
        _files.Description = "Files of sensor messages, one to a line. '-' is standard input.";
        _settings = new SettingCommandOptions(this).WithConfig().WithStations()
            .With("--least-stations", "N", "sensors.leastStations", "How many must see an earthquake. Default: 4.");
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var options = _settings.Load(parsed).Sensors ?? throw new InvalidInputException("give the station list with --stations FILE");
        var recording = Recording.Play(parsed.GetRequiredValue(_files), options, stop);
        var reporting = recording.Stations.Where(x => x.State != StationState.Unheard).ToList();
        if (recording.Skipped is [var first, ..])
        {
            Terminal.Warn($"{recording.Skipped.Count:N0} messages were skipped, such as {first.Where}: {first.Reason}");
        }

        if (reporting.Count < options.LeastStations)
        {
            Terminal.Warn($"an earthquake needs {options.LeastStations} stations, and the messages are from {reporting.Count}");
        }

        if (WantsJson(parsed))
        {
            var events = recording.Events.Select(x => new DetectionView(x.Last) { FirstMagnitude = x.First.Report.Origin.Magnitude });
            Terminal.WriteJson(new { events, recording.Messages, stations = reporting.Select(StationView.From), recording.Skipped });
        }
        else
        {
            WriteSummary(recording, reporting);
        }

        return Task.FromResult(0);
    }

    private void WriteSummary(Recording recording, List<StationHealth> reporting)
    {
        Terminal.Out.WriteLine($"Messages: {recording.Messages:N0}. Stations: {reporting.Count}. Earthquakes: {recording.Events.Count}.");
        foreach (var (first, last) in recording.Events)
        {
            var origin = last.Report.Origin;
            var place = EmbeddedResources.Gazetteer.Describe(origin.Epicentre);
            var afterSeconds = (first.DetectedAt - last.Report.Origin.Time).TotalSeconds;
            Terminal.Out.WriteLine();
            Terminal.Out.WriteLine($"M{origin.Magnitude:0.0} at {origin.Time.ToIso()}, {place}");
            Terminal.Out.WriteLine(
                $"  latitude {origin.Epicentre.Latitude}, longitude {origin.Epicentre.Longitude}, within {last.UncertaintyKm} km; "
                + $"about {origin.DepthKm} km deep; {last.Stations} stations");
            Terminal.Out.WriteLine($"  first reported after {afterSeconds:0} s, as M{first.Report.Origin.Magnitude:0.0}");
        }

        Terminal.Out.WriteLine();
        Terminal.WriteTable(reporting
            .Select(x => (string[])
            [
                x.Station.Id, x.State.Label(), $"{x.Messages}", $"{x.Repeats}", $"{x.Gaps}", $"{x.Picks}", $"{x.ClockErrorSeconds:0.#}",
            ])
            .Prepend(["station", "state", "messages", "repeated or late", "gaps", "picks", "clock ahead, s"]));
    }
}
