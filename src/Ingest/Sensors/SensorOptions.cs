using Aftershock.Models.Hazard;

namespace Aftershock.Ingest.Sensors;

public sealed record SensorOptions
{
    /// <summary>The default topics: the monitor's own, and those of OpenEEW's firmware and tools.</summary>
    public static IReadOnlyList<string> UsualTopics { get; } =
    [
        "aftershock/sensors/#",
        "iot-2/evt/status/fmt/json",
        "iot-2/type/OpenEEW/id/+/evt/status/fmt/json",
        "iot-2/type/OpenEEW/id/+/evt/trace/fmt/json",
        "traces/+/+",
        "$aws/rules/waveform/+",
    ];

    /// <summary>The default time for a confirmation. USGS publishes most earthquakes of M4.5 within half of this.</summary>
    public static TimeSpan UsualConfirmation { get; } = TimeSpan.FromHours(1);

    public required IReadOnlyList<Station> Stations { get; init; }

    public IReadOnlyList<string> Topics { get; init; } = UsualTopics;

    /// <summary>
    /// The STA/LTA ratio at which a station picks: the energy of the last second over that of the ten before. A ratio of four is twice
    /// the amplitude.
    /// </summary>
    public double TriggerRatio { get; init; } = 4;

    /// <summary>
    /// The minimum number of stations for an event. Any three times fit some origin, so the fourth is the first that tests it.
    /// </summary>
    public int LeastStations { get; init; } = 4;

    public IGroundMotionModel GroundMotion { get; init; } = LogicTree.Named("zhao-2006");

    /// <summary>How long agencies get to confirm an event that they should list.</summary>
    public TimeSpan ConfirmWithin { get; init; } = UsualConfirmation;

    /// <summary>Whether provisional events may raise alerts and notices.</summary>
    public bool Alert { get; init; }
}
