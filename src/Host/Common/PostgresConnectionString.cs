using Aftershock.Models;
using Npgsql;

namespace Aftershock.Host.Common;

internal static class PostgresConnectionString
{
    // libpq's parameters that Npgsql knows by another name. Those that both know, such as sslmode and options, need no entry.
    private static readonly Dictionary<string, string> NpgsqlKeywords = new(StringComparer.OrdinalIgnoreCase)
    {
        ["application_name"] = "Application Name",
        ["channel_binding"] = "Channel Binding",
        ["client_encoding"] = "Client Encoding",
        ["connect_timeout"] = "Timeout",
        ["dbname"] = "Database",
        ["fallback_application_name"] = "Application Name",
        ["gssencmode"] = "GSS Encryption Mode",
        ["keepalives"] = "Tcp Keepalive",
        ["keepalives_idle"] = "Tcp Keepalive Time",
        ["keepalives_interval"] = "Tcp Keepalive Interval",
        ["krbsrvname"] = "Kerberos Service Name",
        ["require_auth"] = "Require Auth",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["sslnegotiation"] = "SSL Negotiation",
        ["sslpassword"] = "SSL Password",
        ["sslrootcert"] = "Root Certificate",
        ["user"] = "Username",
    };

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
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = url.DnsSafeHost,
            Port = url.Port > 0 ? url.Port : NpgsqlConnection.DefaultPort,
            Database = Uri.UnescapeDataString(url.AbsolutePath.Trim('/')),
            Username = user[0],
            Password = user.ElementAtOrDefault(1),
        };
        foreach (var parameter in url.Query.TrimStart('?').Split(['&', ';'], StringSplitOptions.RemoveEmptyEntries))
        {
            if (Array.ConvertAll(parameter.Split('=', 2), Uri.UnescapeDataString) is not [var name, var value])
            {
                throw new FormatException();
            }

            SetParameter(settings, name, value);
        }

        return settings;
    }

    private static void SetParameter(NpgsqlConnectionStringBuilder settings, string name, string value)
    {
        try
        {
            settings[NpgsqlKeywords.GetValueOrDefault(name, name)] = name switch
            {
                "sslmode" => value.Replace("-", "", StringComparison.Ordinal),
                "keepalives" => value != "0",

                // Npgsql uses the system's roots when it is given none.
                "sslrootcert" when value == "system" => null,
                _ => value,
            };
        }
        catch (ArgumentException) when (name.All(c => char.IsAsciiLetter(c) || c == '_'))
        {
            throw new InvalidInputException($"the parameter {name} of the address is not supported, or its value is wrong");
        }

        // As in libpq, since anyone can get some certificate that the system's roots trust.
        if (name == "sslrootcert" && value == "system" && !settings.ShouldSerialize("SSL Mode"))
        {
            settings.SslMode = SslMode.VerifyFull;
        }
    }
}
