using Aftershock.Alerting.Policies;
using Aftershock.Alerting.Wording;
using Aftershock.Host.Exercises;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Sensors;
using Aftershock.Ingest.Sources.Mqtt;

namespace Aftershock.Host.Hosting;

/// <summary>The live monitor on simulated earthquakes and sensors, with a fast clock.</summary>
internal static class DemoHost
{
    /// <summary>In times real time.</summary>
    public const double Speed = 60;

    /// <summary>Only the addresses are taken: an exercise must never reach a real broker or webhook set in the environment.</summary>
    public static MonitorHost Create(ApiOptions api, int mqttPort, string operatorToken, Database database)
    {
        var contact = new Contact("demo", new Phrases(Language.En, TimeZoneInfo.Utc));
        var settings = new MonitorSettings
        {
            Exercise = true,
            TickPeriod = TimeSpan.FromSeconds(2),
            Api = api,
            Mqtt = new MqttOptions { Port = mqttPort },
            Sensors = new SensorOptions { Stations = SimulatedNetwork.Stations, Alert = true },
            Alerting = new AlertingSettings { Operators = [new Operator("demo", Operator.Digest(operatorToken), contact)] },
        };
        var clock = new ExerciseClock(TimeProvider.System, TimeProvider.System.GetUtcNow(), Speed);
        return MonitorHost.CreateLive(settings, database, clock, services => services
            .AddExercise(ExerciseKind.Demo, clock)
            .AddSingleton<SimulatedNetwork>()
            .AddHostedService<SimulatedSource>());
    }
}
