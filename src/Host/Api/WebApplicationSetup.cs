using System.Data.Common;
using System.IO.Compression;
using System.Security.Cryptography.X509Certificates;
using Aftershock.Host.Hosting;
using Aftershock.Models;
using Microsoft.AspNetCore.Diagnostics;
using Microsoft.AspNetCore.ResponseCompression;
using KestrelServerOptions = Microsoft.AspNetCore.Server.Kestrel.Core.KestrelServerOptions;

namespace Aftershock.Host.Api;

/// <summary>The web server, which also starts and stops the monitor's other services.</summary>
internal static class WebApplicationSetup
{
    public static WebApplication Build(IMonitor monitor, ILoggerFactory loggers)
    {
        // The empty builder reads no appsettings.json and no ASPNETCORE_ variables: the monitor's settings are the only ones.
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ApplicationName = "aftershock" });
        var guards = new Guards(monitor);
        builder.WebHost.UseKestrelCore()
            .UseKestrelHttpsConfiguration()
            .ConfigureKestrel(kestrel => Configure(kestrel, monitor.Pipeline.Settings.Certificates))
            .UseUrls(monitor.Pipeline.Settings.Urls);
        builder.Services
            .AddSingleton(loggers)
            .AddSingleton<IHostLifetime, CallerLifetime>()
            .AddRoutingCore()
            .AddProblemDetails()
            .AddResponseCompression(options =>
                (options.MimeTypes, options.EnableForHttps) = ([.. ResponseCompressionDefaults.MimeTypes, EventRoutes.GeoJson], true))
            .Configure<BrotliCompressionProviderOptions>(options => options.Level = CompressionLevel.Optimal)
            .Configure<GzipCompressionProviderOptions>(options => options.Level = CompressionLevel.Optimal)
            .AddOutputCache(options => Caching.Configure(options, monitor))
            .AddCors()
            .AddRateLimiter(guards.Limit)
            .ConfigureHttpJsonOptions(options => JsonConventions.Apply(options.SerializerOptions))
            .Configure<RouteHandlerOptions>(options => options.ThrowOnBadRequest = true)
            .Configure<HostOptions>(options => options.ShutdownTimeout = TimeSpan.FromSeconds(10))
            .AddOpenApi(options => options
                .AddSchemaTransformer((schema, context, _) => OpenApiTransformers.DescribeTimes(schema, context))
                .AddDocumentTransformer((document, _, _) => OpenApiTransformers.DescribeTokens(document)));
        foreach (var service in monitor.Services)
        {
            builder.Services.AddSingleton(service);
        }

        var app = builder.Build();
        app.UseExceptionHandler(new ExceptionHandlerOptions
        {
            ExceptionHandler = WriteProblem,
            SuppressDiagnosticsCallback = context => IsCallersFault(context.Exception) || context.Exception is DbException,
        });
        app.UseStatusCodePages();
        app.Use(guards.CheckAsync);
        app.UseRouting();
        app.UseRateLimiter();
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

    private static void Configure(KestrelServerOptions kestrel, X509Certificate2Collection? certificates)
    {
        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxRequestBodySize = 64 << 10;
        kestrel.Limits.MaxConcurrentConnections = 10_000;
        if (certificates is not null)
        {
            kestrel.ConfigureHttpsDefaults(https =>
                (https.ServerCertificate, https.ServerCertificateChain) = (certificates[0], certificates));
        }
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
        api.MapStream(monitor, new ServerSentEventBroadcaster(TimeProvider.System), lifetime.ApplicationStopping);

        // Two workshops, so that a map of hazard never delays a briefing.
        var studies = new RegionAnalysisService(monitor, NewWorkshop());
        new MapRoutes(monitor, studies).Map(api);
        new StudyRoutes(monitor, studies).Map(api);
        new SequenceRoutes(monitor.Pipeline, NewWorkshop()).Map(api);
        var operators = new OperatorRoutes(monitor.Pipeline, logger);
        operators.Map(api);
        if (monitor.Exercise is { } exercise)
        {
            operators.LocalOrSignedIn(api).MapExercise(exercise);
        }

        BackgroundResultCache NewWorkshop()
        {
            var workshop = new BackgroundResultCache(lifetime.ApplicationStopping);
            lifetime.ApplicationStopped.Register(workshop.Dispose);
            return workshop;
        }
    }

    private static bool IsCallersFault(Exception? error) => error is InvalidInputException or BadHttpRequestException;

    private static Task WriteProblem(HttpContext context)
    {
        var error = context.Features.Get<IExceptionHandlerFeature>()?.Error;
        var problem = error switch
        {
            BadHttpRequestException bad => Results.Problem(bad.Message, statusCode: bad.StatusCode),
            InvalidInputException => Results.Problem(error.Message, statusCode: 400),
            DbException => Results.Problem("the store cannot be used just now; /api/v1/status says why", statusCode: 503),
            _ => Results.Problem(),
        };
        return problem.ExecuteAsync(context);
    }

    /// <summary>The program handles Ctrl-C and SIGTERM itself, for every command alike.</summary>
    private sealed class CallerLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
