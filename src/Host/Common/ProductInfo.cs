namespace Aftershock.Host.Common;

internal static class ProductInfo
{
    public static string Version { get; } = typeof(ProductInfo).Assembly.GetName().Version!.ToString(3);
}
