namespace Aftershock.Host.Common;

/// <summary>Something that changes a forecast or the alerts that rest on it.</summary>
internal abstract record PipelineInput;
