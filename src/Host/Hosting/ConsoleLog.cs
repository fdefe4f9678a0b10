using Aftershock.Host.Settings;
using Microsoft.Extensions.Logging.Console;

namespace Aftershock.Host.Hosting;

internal static class ConsoleLog
{
    /// <summary>Logs to standard error.</summary>
    public static void AddMonitorConsole(this ILoggingBuilder logging, LogOptions log)
    {
        // The framework's own notes on each request would drown the rest. Failures of the host and of health checks are logged
        // where they arise.
        logging.SetMinimumLevel(log.Level)
            .AddFilter("Microsoft", log.Level > LogLevel.Warning ? log.Level : LogLevel.Warning)
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.None)
            .AddFilter("Microsoft.Extensions.Diagnostics.HealthChecks", LogLevel.None)
            .AddConsole(options => options.LogToStandardErrorThreshold = LogLevel.Trace);
        if (log.Format == LogFormat.Json)
        {
            logging.AddJsonConsole(options =>
            {
                options.UseUtcTimestamp = true;
                options.TimestampFormat = "yyyy-MM-ddTHH:mm:ss.fffZ";
            });
            return;
        }

        var formatter = new TextLogFormatter(TimeProvider.System)
        {
            AlwaysShowsStackTrace = log.Level <= LogLevel.Debug,
            UsesColour = !Console.IsErrorRedirected,
        };
        logging.Services.AddSingleton<ConsoleFormatter>(formatter);
        logging.AddConsole(options => options.FormatterName = formatter.Name);
    }
}
