using System.Text.Json.Serialization.Metadata;
using Aftershock.Host.Storage;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace Aftershock.Host.Api;

internal static class OpenApiTransformers
{
    private static readonly Dictionary<Type, string> ReleasedSchemaNames = new()
    {
        [typeof(AlertActionRequest)] = "Remark",
        [typeof(ClusterModelDocument)] = "ClusterDocument",
        [typeof(ClusterModelStatus)] = "ClusterStatus",
        [typeof(MessageDeliveryView)] = "MessageFate",
        [typeof(ModelVersionView)] = "PastModel",
        [typeof(OperatorView)] = "SignedIn",
        [typeof(StoredRejection)] = "KeptRejection",
    };

    /// <summary>Generated clients name their types after the schemas, so a schema keeps its released name.</summary>
    public static string? GetSchemaName(JsonTypeInfo type) =>
        ReleasedSchemaNames.GetValueOrDefault(type.Type) ?? OpenApiOptions.CreateDefaultSchemaReferenceId(type);

    /// <summary>The generator cannot see through the converter that writes times.</summary>
    public static Task DescribeTimes(OpenApiSchema schema, OpenApiSchemaTransformerContext context)
    {
        var type = context.JsonTypeInfo.Type;
        if (type == typeof(DateTimeOffset) || type == typeof(DateTimeOffset?))
        {
            schema.Type = type == typeof(DateTimeOffset) ? JsonSchemaType.String : JsonSchemaType.String | JsonSchemaType.Null;
            schema.Format = "date-time";
        }

        return Task.CompletedTask;
    }

    /// <summary>A route that can answer 401 takes an operator's token.</summary>
    public static Task DescribeTokens(OpenApiDocument document)
    {
        document.AddComponent("operator", new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });
        var operations = document.Paths.Values.SelectMany(path => path.Operations?.Values.ToList() ?? []);
        foreach (var operation in operations.Where(x => x.Responses?.ContainsKey("401") == true))
        {
            operation.Security = [new() { [new OpenApiSecuritySchemeReference("operator", document)] = [] }];
        }

        return Task.CompletedTask;
    }
}
