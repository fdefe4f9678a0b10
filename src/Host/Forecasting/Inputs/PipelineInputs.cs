using System.Reactive.Subjects;
using Aftershock.Host.Common;

namespace Aftershock.Host.Forecasting;

/// <summary>The way into the pipeline for everything but catalogue changes. Any thread may post.</summary>
internal sealed class PipelineInputs
{
    private readonly ISubject<PipelineInput> _posted = Subject.Synchronize(new Subject<PipelineInput>());

    public IObservable<PipelineInput> Posted => _posted;

    public void Post(PipelineInput input) => _posted.OnNext(input);
}
