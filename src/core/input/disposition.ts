/** How a call can end. Only whoever carries the call knows, so a PBX or a softphone reports it to the service. */
export const DISPOSITIONS = ['answered', 'missed', 'declined', 'voicemail', 'forwarded', 'failed-screening'] as const;
export type Disposition = (typeof DISPOSITIONS)[number];

/** Such a call never makes a later one a repeat, or a robot would get through by dialling twice. */
export const FAILED_SCREENING = 'failed-screening' satisfies Disposition;
