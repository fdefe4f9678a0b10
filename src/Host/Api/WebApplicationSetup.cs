using System.Data.Common;
using System.IO.Compression;
using System.Reactive.Linq;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using Aftershock.Host.Common;
using Aftershock.Host.Exercises;
using Aftershock.Host.Settings;
using Aftershock.Models;
using Microsoft.AspNetCore.Diagnostics;
using Microsoft.AspNetCore.ResponseCompression;
using KestrelServerOptions = Microsoft.AspNetCore.Server.Kestrel.Core.KestrelServerOptions;

namespace Aftershock.Host.Api;

/// <summary>The web server: its services, its middleware in order, and its routes.</summary>
internal static class WebApplicationSetup
{
    public static void AddApi(this WebApplicationBuilder builder, ApiOptions api)
    {
        builder.WebHost.UseKestrelCore()
            .UseKestrelHttpsConfiguration()
            .ConfigureKestrel(kestrel => ConfigureKestrel(kestrel, api.Certificates))
            .UseUrls(api.Urls);
        builder.Services
            .AddRoutingCore()
            .AddProblemDetails()
            .AddResponseCompression(options =>
            {
                options.MimeTypes = [.. ResponseCompressionDefaults.MimeTypes, EventRoutes.GeoJson];
                options.EnableForHttps = true;
            })
            .Configure<BrotliCompressionProviderOptions>(options => options.Level = CompressionLevel.Optimal)
            .Configure<GzipCompressionProviderOptions>(options => options.Level = CompressionLevel.Optimal)
            .AddOutputCache()
            .ConfigureOptions<OutputCacheSetup>()
            .AddCors()
            .AddRateLimiter(options => RateLimitSetup.Configure(options, api.RequestsPerSecond))
            .ConfigureHttpJsonOptions(options => JsonConventions.Apply(options.SerializerOptions))
            .Configure<RouteHandlerOptions>(options => options.ThrowOnBadRequest = true)
            .AddOpenApi(options =>
            {
                options.CreateSchemaReferenceId = OpenApiTransformers.GetSchemaName;
                options.AddSchemaTransformer((schema, context, _) => OpenApiTransformers.DescribeTimes(schema, context));
                options.AddDocumentTransformer((document, _, _) => OpenApiTransformers.DescribeTokens(document));
            });
        builder.Services.AddHealthChecks();
        OperatorAuthentication.AddTo(builder.Services);
        builder.Services
            .AddSingleton<ServerAddress>()
            .AddSingleton<StatusProvider>()
            .AddSingleton<OperatorActionFactory>()
            .AddSingleton<EventFeatureFactory>()
            .AddSingleton<ForecastViewFactory>()
            .AddSingleton<ShakingForecastReader>()
            .AddSingleton<RegionAnalysisService>()
            .AddSingleton<BackgroundResultCache>()
            .AddKeyedSingleton<BackgroundResultCache>(ServiceKeys.Sequences)
            .AddSingleton(new ServerSentEventBroadcaster(TimeProvider.System))
            .AddHostedService<ServerSentEventPublisher>();
    }

    public static void UseApi(this WebApplication app, ApiOptions api)
    {
        app.UseExceptionHandler(new ExceptionHandlerOptions
        {
            ExceptionHandler = WriteProblem,
            SuppressDiagnosticsCallback = context => IsCallersFault(context.Exception) || context.Exception is DbException,
        });
        app.UseStatusCodePages();
        app.UseMiddleware<SecurityHeadersMiddleware>();
        app.UseMiddleware<OriginCheckMiddleware>();
        app.UseRouting();
        app.UseRateLimiter();
        app.UseCors(cors => cors.WithOrigins([.. api.CorsOrigins]).AllowAnyMethod().AllowAnyHeader().WithExposedHeaders("ETag", "Link"));
        app.UseAuthentication();
        app.UseAuthorization();
        app.UseOutputCache();
        app.UseResponseCompression();
        app.UseMiddleware<ETagMiddleware>();
        MapRoutes(app);
    }

    private static void MapRoutes(WebApplication app)
    {
        app.MapOpenApi();
        Map<DashboardRoutes>(app);
        Map<CapRoutes>(app);
        Map<HealthRoutes>(app);

        var v1 = app.MapGroup("/api/v1");
        Map<EventRoutes>(v1);
        Map<ForecastRoutes>(v1);
        Map<FullForecastRoutes>(v1);
        Map<ShakingRoutes>(v1);
        Map<ScoreRoutes>(v1);
        Map<LayerRoutes>(v1);
        Map<AlertRoutes>(v1);
        Map<SensorRoutes>(v1);
        Map<StreamRoutes>(v1);
        Map<MapRoutes>(v1, tag: "MapRoutes");
        Map<AnalysisRoutes>(v1, tag: "StudyRoutes");
        Map<SequenceRoutes>(v1, tag: "SequenceRoutes");
        Map<OperatorRoutes>(v1, tag: "OperatorRoutes");
        Map<EventRulingRoutes>(v1, tag: "OperatorRoutes");
        Map<DeliveryRulingRoutes>(v1, tag: "OperatorRoutes");
        if (app.Services.GetService<ExerciseService>() is not null)
        {
            Map<ExerciseRoutes>(v1);
        }
    }

    /// <summary>Generated clients group their methods by the OpenAPI tag, so a route keeps its released one.</summary>
    private static void Map<T>(IEndpointRouteBuilder routes, string tag = "aftershock")
        where T : IRoutes => routes.ServiceProvider.Create<T>().Map(routes.MapGroup("").WithTags(tag));

    private static void ConfigureKestrel(KestrelServerOptions kestrel, X509Certificate2Collection? certificates)
    {
        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxRequestBodySize = 64 << 10;
        kestrel.Limits.MaxConcurrentConnections = 10_000;
        if (certificates is not null)
        {
            kestrel.ConfigureHttpsDefaults(https =>
            {
                https.ServerCertificate = certificates[0];
                https.ServerCertificateChain = certificates;
            });
        }
    }

    private static bool IsCallersFault(Exception? error) => error is InvalidInputException or BadHttpRequestException;

    private static string DescribeBadBody(JsonException error) => error.Path is ['$', '.', .. var member]
        ? $"the member '{member}' is unknown, or its value is not valid"
        : "the body must be a JSON object";

    private static Task WriteProblem(HttpContext context)
    {
        var error = context.Features.Get<IExceptionHandlerFeature>()?.Error;
        var problem = error switch
        {
            BadHttpRequestException { InnerException: JsonException json } => Results.Problem(DescribeBadBody(json), statusCode: 400),
            BadHttpRequestException bad => Results.Problem(bad.Message, statusCode: bad.StatusCode),
            InvalidInputException => Results.Problem(error.Message, statusCode: 400),
            DbException => Results.Problem("the store cannot be used just now; /api/v1/status says why", statusCode: 503),
            _ => Results.Problem(),
        };
        return problem.ExecuteAsync(context);
    }
}
