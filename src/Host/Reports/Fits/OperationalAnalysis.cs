using Aftershock.Models.Etas;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Operational.Fitting;

namespace Aftershock.Host.Reports;

/// <summary>A fit of the operational model. The eight classic parameters are those of its first stage.</summary>
internal sealed class OperationalAnalysis(EtasFit classic, OperationalFit fit) : IAnalysis
{
    public bool Converged => classic.Converged && fit.Converged;

    private string[] Warnings => Converged ? [] : ["the fit did not converge, so the values are not estimates"];

    public object ToJson() => new
    {
        model = "operational",
        events = classic.Data.Targets.Count,
        parameters = classic.Parameters.BySymbol(),
        standardErrors = classic.StandardErrors.BySymbol(),
        fit.Model.Terms,
        fit.Model.LeastTriggerMagnitude,
        fit.BackgroundPerDay,
        trendShare = fit.Estimate.Trend?.Share,
        fit.LogLikelihood,
        fit.Aic,
        Converged,
        Warnings,
    };

    public AnalysisReport ToReport()
    {
        ReportSection[] summary =
        [
            new Paragraph(ReportText.DescribeSelection(classic.Data) + ReportText.DescribeTrend(fit.Estimate.Trend?.Share)),
            new Paragraph(
                $"Events from M{fit.Model.LeastTriggerMagnitude:0.0#} trigger. Background: {fit.BackgroundPerDay:G3} events a day."),
            new Heading("Terms of the logarithm of each trait"),
            Table.Create(
                ["", "estimate", "standard error"],
                fit.Model.Terms.Select(x => new[] { x.Key, $"{x.Value.Value:F3}", $"{x.Value.StandardError:F3}" })),
            new Heading("Classic first stage"),
            Table.Create(["", "estimate"], classic.Parameters.BySymbol().Select(x => new[] { x.Key, $"{x.Value:G5}" })),
            new Paragraph(
                $"log L {fit.LogLikelihood:F2}, AIC {fit.Aic:F2}. To compare it with the classic model, use 'aftershock evaluate'."),
        ];
        return new AnalysisReport($"Operational ETAS model{(Converged ? "" : ": NOT CONVERGED")}", Warnings, summary, []);
    }
}
