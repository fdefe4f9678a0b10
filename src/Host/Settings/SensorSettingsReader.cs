using Aftershock.Ingest.Sensors;
using Aftershock.Ingest.Sources.Mqtt;
using Aftershock.Models;
using Aftershock.Models.Hazard;

namespace Aftershock.Host.Settings;

internal static class SensorSettingsReader
{
    private const string List = "sensors.stations";

    /// <summary>Null without a station list, which is a file's name or the stations themselves.</summary>
    public static SensorOptions? Read(SettingsReader read)
    {
        var filed = read.Value(List, [], file => StationFile.Read(read.ResolvePath(List, file)));
        var defaults = new SensorOptions { Stations = [.. read.Children(List).SelectMany(name => ReadStation(read, name)), .. filed] };
        if (defaults.Stations.CountBy(station => station.Id).FirstOrDefault(count => count.Value > 1).Key is { } twice)
        {
            read.Fail(List, $"the station '{twice}' is listed twice");
        }

        var topics = read.List("sensors.topics", text =>
            MqttRoute.IsFilter(text) ? text : throw new InvalidInputException($"'{text}' is not a topic filter such as shake/+/samples"));
        var options = defaults with
        {
            Topics = [.. defaults.Topics.Union(topics)],
            TriggerRatio = read.Number("sensors.triggerRatio", defaults.TriggerRatio, 2, 1000),
            LeastStations = read.Integer("sensors.leastStations", defaults.LeastStations, 3, 24),
            GroundMotion = read.Value("sensors.groundMotion", defaults.GroundMotion, LogicTree.Named),
            ConfirmWithin = TimeSpan.FromMinutes(read.Number("sensors.confirmMinutes", defaults.ConfirmWithin.TotalMinutes, 0.01, 43_200)),
            Alert = read.Boolean("sensors.alert", defaults.Alert),
        };
        return options.Stations.Count > 0 ? options : null;
    }

    private static Station[] ReadStation(SettingsReader read, string name)
    {
        var key = $"{List}.{name}";
        string[] names = ["id", "latitude", "longitude", "unit", "vertical", "rate", "vs30", "trustclock"];
        var fields = names.ToDictionary(field => field, field => read.Value<string?>($"{key}.{field}", null, text => text));
        try
        {
            return [StationFile.Of(field => field == "station" ? fields["id"] ?? name : fields[field])];
        }
        catch (InvalidInputException error)
        {
            read.Fail(key, error.Message);
            return [];
        }
    }
}
