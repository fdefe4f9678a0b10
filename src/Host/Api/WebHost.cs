using System.IO.Compression;
using Aftershock.Host.Monitoring;
using Aftershock.Host.Studies;
using Aftershock.Models;
using Microsoft.AspNetCore.Diagnostics;
using Microsoft.AspNetCore.ResponseCompression;

namespace Aftershock.Host.Api;

/// <summary>The web server, which also starts and stops the monitor's other services.</summary>
internal static class WebHost
{
    public static WebApplication Build(IMonitor monitor, ILoggerFactory loggers)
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
            .Configure<BrotliCompressionProviderOptions>(options => options.Level = CompressionLevel.Optimal)
            .Configure<GzipCompressionProviderOptions>(options => options.Level = CompressionLevel.Optimal)
            .AddOutputCache(options => Caching.Configure(options, monitor))
            .AddCors()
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
        app.UseRouting();
        app.UseCors(cors => cors.WithOrigins([.. monitor.Pipeline.Settings.CorsOrigins])
            .AllowAnyMethod()
            .AllowAnyHeader()
            .WithExposedHeaders("ETag", "Link"));
        app.UseOutputCache();
        app.UseResponseCompression();
        app.Use(Caching.TagAsync);
        app.MapOpenApi();
        app.MapDashboard(monitor.Pipeline.Settings.Regions);
        app.MapCap(monitor);
        app.MapHealth(monitor);
        MapApi(app.MapGroup("/api/v1"), monitor, app.Lifetime, loggers.CreateLogger("Aftershock"));
        return app;
    }

    private static void MapApi(RouteGroupBuilder api, IMonitor monitor, IHostApplicationLifetime lifetime, ILogger logger)
    {
        api.MapGet("/status", () => StatusView.Of(monitor)).WithSummary("Sources and their freshness, models, and deliveries that wait");
        api.MapEvents(monitor.Pipeline);
        api.MapForecasts(monitor.Pipeline);
        api.MapFullForecasts(monitor.Pipeline);
        api.MapShaking(monitor);
        api.MapScores(monitor.Pipeline);
        api.MapLayers(monitor);
        api.MapAlerts(monitor);
        api.MapSensors(monitor);
        api.MapStream(monitor, new NewsFeed(TimeProvider.System), lifetime.ApplicationStopping);

        // Two workshops, so that a map of hazard never delays a briefing.
        var studies = new RegionStudies(monitor, NewWorkshop());
        new MapRoutes(monitor, studies).Map(api);
        new StudyRoutes(monitor, studies).Map(api);
        new SequenceRoutes(monitor.Pipeline, NewWorkshop()).Map(api);
        var operators = new OperatorRoutes(monitor.Pipeline, logger);
        operators.Map(api);
        if (monitor.Exercise is { } exercise)
        {
            operators.LocalOrSignedIn(api).MapExercise(exercise);
        }

        Workshop NewWorkshop()
        {
            var workshop = new Workshop(lifetime.ApplicationStopping);
            lifetime.ApplicationStopped.Register(workshop.Dispose);
            return workshop;
        }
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
