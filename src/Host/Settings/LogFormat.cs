namespace Aftershock.Host.Settings;

internal enum LogFormat
{
    Text,
    Json,
}
