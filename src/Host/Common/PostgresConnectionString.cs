using Aftershock.Models;
using Npgsql;

namespace Aftershock.Host.Common;

internal static class PostgresConnectionString
{
    /// <summary>Takes "Host=...;Database=..." or a postgres:// address. No error repeats it, since it may hold a password.</summary>
    public static NpgsqlConnectionStringBuilder Parse(string text)
    {
        try
        {
            var settings = !text.StartsWith("postgres", StringComparison.Ordinal) ? new(text) : FromAddress(new Uri(text));

            // Asking for Kerberos first makes a noise on every machine that lacks its library.
            settings.GssEncryptionMode = text.Contains("gss", StringComparison.OrdinalIgnoreCase)
                ? settings.GssEncryptionMode
                : GssEncryptionMode.Disable;
            return settings.Host is { Length: > 0 } ? settings : throw new FormatException();
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException or OverflowException)
        {
            throw new InvalidInputException("it is not like Host=db;Database=aftershock;Username=aftershock, or postgres://user@db/name");
        }
    }

    private static NpgsqlConnectionStringBuilder FromAddress(Uri url)
    {
        var user = Array.ConvertAll(url.UserInfo.Split(':', 2), Uri.UnescapeDataString);
        return new NpgsqlConnectionStringBuilder(Uri.UnescapeDataString(url.Query.TrimStart('?').Replace('&', ';')))
        {
            Host = url.DnsSafeHost,
            Port = url.Port > 0 ? url.Port : NpgsqlConnection.DefaultPort,
            Database = Uri.UnescapeDataString(url.AbsolutePath.Trim('/')),
            Username = user[0],
            Password = user.ElementAtOrDefault(1),
        };
    }
}
