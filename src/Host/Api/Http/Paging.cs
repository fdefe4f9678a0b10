using Microsoft.AspNetCore.Http.Extensions;

namespace Aftershock.Host.Api;

/// <summary>Lists are paged by the key of the last item, so that what arrives meanwhile neither repeats nor hides one.</summary>
internal static class Paging
{
    public const int MaxItems = 1000;

    /// <summary>A page, and the address of the next if there is one. <paramref name="read"/> gets the number to read.</summary>
    public static (List<T> Items, string? Next) Page<T>(this HttpRequest request, int limit, Func<int, List<T>> read, Func<T, string> key)
    {
        var items = read((int)QueryValidation.InRange("limit", limit, 1, MaxItems) + 1);
        return items.Count > limit ? (items[..limit], request.After(key(items[limit - 1]))) : (items, null);
    }

    public static string After(this HttpRequest request, string key)
    {
        var query = new QueryBuilder(request.Query.Where(pair => pair.Key != "after")) { { "after", key } };
        return UriHelper.BuildAbsolute(request.Scheme, request.Host, request.PathBase, request.Path, query.ToQueryString());
    }
}
