using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace Aftershock.Host.Api;

internal static class OpenApiFixes
{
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
}
