import { useMutation } from '@tanstack/react-query';
import { logCall } from './call-log.js';
import type { GraphqlCall } from './call.js';
import { refreshChangingData, send } from './use-data.js';

export interface Action {
  /** `call` may be a function that throws for bad input, which then becomes the action's error. */
  run: <Data>(call: GraphqlCall<Data> | (() => GraphqlCall<Data>), then?: (data: Data) => void) => void;
  isBusy: boolean;
  error: Error | null;
}

/** Runs a user's mutation, logs the call for copying, and refetches the data on screen. */
export function useAction(onError?: (error: Error) => void): Action {
  const { mutate, isPending, error } = useMutation({
    mutationFn: (work: () => Promise<void>) => work(),
    onSuccess: refreshChangingData,
    onError,
  });
  return {
    run: (given, then) =>
      mutate(async () => {
        const call = typeof given === 'function' ? given() : given;
        logCall(call);
        const data = await send(call);
        then?.(data);
      }),
    isBusy: isPending,
    error,
  };
}
