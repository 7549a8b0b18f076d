export { type BucketPlace, type DailyProps, ZerodiffPipeline, type ZerodiffPipelineProps } from "./pipeline.ts";
