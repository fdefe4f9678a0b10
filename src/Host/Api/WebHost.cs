using Aftershock.Host.Monitoring;
using Aftershock.Models;
using Microsoft.AspNetCore.Diagnostics;
using Microsoft.AspNetCore.ResponseCompression;

namespace Aftershock.Host.Api;

/// <summary>The web server, which also starts and stops the monitor's other services.</summary>
internal static class WebHost
{
    public static WebApplication Build(MonitorService monitor, ILoggerFactory loggers)
    {
        // The empty builder reads no appsettings.json and no ASPNETCORE_ variables: the monitor's settings are the only ones.
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ApplicationName = "aftershock" });
        builder.WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel => kestrel.AddServerHeader = false)
            .UseUrls(monitor.Pipeline.Settings.Urls);
        builder.Services
            .AddSingleton(loggers)
            .AddSingleton<IHostLifetime, CallerLifetime>()
            .AddRoutingCore()
            .AddProblemDetails()
            .AddResponseCompression(options => options.MimeTypes = [.. ResponseCompressionDefaults.MimeTypes, EventRoutes.GeoJson])
            .ConfigureHttpJsonOptions(options => JsonConventions.Apply(options.SerializerOptions))
            .Configure<RouteHandlerOptions>(options => options.ThrowOnBadRequest = true)
            .Configure<HostOptions>(options => options.ShutdownTimeout = TimeSpan.FromSeconds(10))
            .AddOpenApi(options => options.AddSchemaTransformer((schema, context, _) => OpenApiFixes.DescribeTimes(schema, context)));
        foreach (var service in monitor.Services)
        {
            builder.Services.AddSingleton(service);
        }

        var app = builder.Build();
        app.UseExceptionHandler(new ExceptionHandlerOptions
        {
            ExceptionHandler = WriteProblem,
            SuppressDiagnosticsCallback = context => IsCallersFault(context.Exception),
        });
        app.UseStatusCodePages();
        app.UseResponseCompression();
        app.MapOpenApi();
        app.MapDashboard();
        app.MapCap(monitor);
        app.MapHealth(monitor);
        var api = app.MapGroup("/api/v1");
        api.MapGet("/status", () => StatusView.Of(monitor)).WithSummary("Sources and their freshness, models, and deliveries that wait");
        api.MapEvents(monitor.Pipeline);
        api.MapForecasts(monitor.Pipeline);
        api.MapFullForecasts(monitor.Pipeline);
        api.MapShaking(monitor.Pipeline);
        api.MapScores(monitor.Pipeline);
        api.MapLayers(monitor);
        api.MapAlerts(monitor);
        new OperatorRoutes(monitor.Pipeline, loggers.CreateLogger("Aftershock")).Map(api);
        api.MapStream(monitor.Pipeline, app.Lifetime.ApplicationStopping);
        return app;
    }

    private static bool IsCallersFault(Exception? error) => error is InvalidInputException or BadHttpRequestException;

    private static Task WriteProblem(HttpContext context)
    {
        var error = context.Features.Get<IExceptionHandlerFeature>()?.Error;
        return (IsCallersFault(error) ? Results.Problem(error!.Message, statusCode: 400) : Results.Problem()).ExecuteAsync(context);
    }

    /// <summary>The program handles Ctrl-C and SIGTERM itself, for every command alike.</summary>
    private sealed class CallerLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
